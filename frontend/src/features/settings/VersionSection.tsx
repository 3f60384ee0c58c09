import { Field } from "../../ui/Field";
import type { SectionProps } from "./draft";

export function VersionSection({ draft, change }: SectionProps) {
  return (
    <section className="setting">
      <div className="setting-pair">
        <Field
          label="Version address"
          placeholder="None"
          inputMode="url"
          value={draft.versionUrl}
          onChange={({ target }) => change({ versionUrl: target.value })}
        />
        <Field
          label="Version field"
          placeholder="The whole answer"
          value={draft.versionField}
          onChange={({ target }) => change({ versionField: target.value })}
        />
      </div>
      <p className="setting-hint muted">
        If the source publishes its data’s version, Satchel fetches rows only when that changes.
      </p>
    </section>
  );
}
