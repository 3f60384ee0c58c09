import { useEffect } from "react";
import { Highlighted } from "../../ui/Highlighted";
import type { Entry, Section } from "./entries";

export const RESULTS_ID = "palette-results";
export const optionId = (position: number): string => `palette-option-${position}`;

type Props = {
  sections: Section[];
  active: Entry;
  onPoint: (position: number) => void;
  onChoose: (entry: Entry) => void;
};

/** The palette's choices. The focus stays in its input, which handles the keys. */
export function Results({ sections, active, onPoint, onChoose }: Props) {
  const entries = sections.flatMap((section) => section.entries);
  const activeId = optionId(entries.indexOf(active));
  useEffect(() => void document.getElementById(activeId)?.scrollIntoView({ block: "nearest" }), [activeId]);

  function option(entry: Entry) {
    const position = entries.indexOf(entry);
    return (
      <button
        key={position}
        id={optionId(position)}
        type="button"
        role="option"
        tabIndex={-1}
        aria-selected={entry === active}
        data-action={entry.isAction}
        onMouseMove={() => onPoint(position)}
        onClick={() => onChoose(entry)}
      >
        <entry.icon />
        <span className="palette-title truncate">
          {entry.isAction ? entry.title : <Highlighted text={entry.title} />}
        </span>
        <span className="palette-detail truncate">
          {entry.to.rowId ? <Highlighted text={entry.detail ?? ""} /> : entry.detail}
        </span>
      </button>
    );
  }

  return (
    <div id={RESULTS_ID} className="palette-results" role="listbox" aria-label="Results">
      {sections.map(({ id, title, note, entries }) => (
        // biome-ignore lint/a11y/useSemanticElements: a listbox holds groups, not fieldsets
        <div key={id} role="group" aria-label={title}>
          <p className="palette-heading muted" aria-hidden>
            <span className="truncate">{title}</span>
            <span>{note}</span>
          </p>
          {entries.map(option)}
        </div>
      ))}
    </div>
  );
}
