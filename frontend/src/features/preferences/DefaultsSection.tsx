import { useAction } from "../../app/useAction";
import { FormError } from "../../ui/Field";
import { savePreferences, usePreferences } from "../freshness/calls";
import { ScheduleFields } from "../freshness/ScheduleFields";
import { Section } from "./Section";

export function DefaultsSection() {
  const { data, error } = usePreferences();
  const save = useAction("The default was not changed", savePreferences);
  return (
    <Section
      title="Refreshing"
      lead="The defaults for every list that has no choice of its own. Changes apply at once."
    >
      <FormError message={error?.message} />
      {data && <ScheduleFields value={{ ...data, ...(save.isPending && save.variables) }} onChange={save.mutate} />}
    </Section>
  );
}
