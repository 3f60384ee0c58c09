import { Field } from "../../ui/Field";
import type { SectionProps } from "./draft";

export function SpeedSection({ draft, change }: SectionProps) {
  const number = (name: "pageSize" | "workers") => ({
    inputMode: "numeric" as const,
    placeholder: "Automatic",
    maxLength: 6,
    value: draft[name],
    onChange: ({ target }: { target: HTMLInputElement }) => change({ [name]: target.value.replace(/\D/g, "") }),
  });
  return (
    <section className="setting">
      <div className="setting-pair">
        <Field label="Rows per request" {...number("pageSize")} />
        <Field label="Requests at once" {...number("workers")} />
      </div>
      <p className="setting-hint muted">
        Up to 5,000 rows and 16 requests, where the source lets Satchel choose. Lower them if it struggles.
      </p>
    </section>
  );
}
