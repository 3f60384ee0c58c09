import { api } from "../../api/calls";
import { AddDialog, type FormStart } from "./AddDialog";
import { GoAhead } from "./GoAhead";
import { SitePicker } from "./SitePicker";
import type { AddOutcomes, Question } from "./useAddList";

export type AddStep = FormStart | Question;

/** The dialog for the step that adding a list has reached. */
export function Adding({ step, ...props }: AddOutcomes & { step: AddStep; onClose: () => void }) {
  if (!("preview" in step)) return <AddDialog start={step} {...props} />;
  const { wanted, preview } = step;
  const { onAdded, onClose } = props;
  if (preview.choices) return <SitePicker site={preview} wanted={wanted} onAdded={onAdded} onClose={onClose} />;
  return (
    <GoAhead
      names={[preview.name]}
      cautions={preview.caution ? [preview.caution] : []}
      onAllow={() => api.add({ ...wanted, allowOffline: true }).then(onAdded)}
      onClose={onClose}
    />
  );
}
