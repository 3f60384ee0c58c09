import "./Checklist.css";
import { type ReactNode, useState } from "react";
import { count } from "../format/words";
import { Button } from "./Button";
import { Input } from "./Field";

/** A `fixed` item shows as ticked and cannot be changed. */
export type Item = { id: string; title: string; note?: ReactNode; aside?: string; fixed?: boolean };

type Props = { label: string; items: Item[]; ticked: string[]; onChange: (ticked: string[]) => void };

const FILTER_FROM = 9;

/** Things to tick, with a filter once there are many. `label` is their plural: "lists". */
export function Checklist({ label, items, ticked, onChange }: Props) {
  const [filter, setFilter] = useState("");
  const shown = items.filter((item) => item.title.toLowerCase().includes(filter.trim().toLowerCase()));
  const free = shown.filter((item) => !item.fixed).map((item) => item.id);
  const allTicked = free.length > 0 && free.every((id) => ticked.includes(id));
  const set = (ids: string[], on: boolean) =>
    onChange([...ticked.filter((id) => !ids.includes(id)), ...(on ? ids : [])]);

  return (
    <fieldset className="checklist" aria-label={label}>
      <div className="checklist-top">
        {items.length >= FILTER_FROM && (
          <Input
            aria-label={`Filter the ${label}`}
            placeholder={`Filter the ${label}`}
            value={filter}
            onChange={(event) => setFilter(event.target.value)}
            onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
          />
        )}
        <span className="muted">
          {count(items.filter((item) => item.fixed || ticked.includes(item.id)).length)} of {count(items.length)}
        </span>
        <Button variant="quiet" disabled={free.length === 0} onClick={() => set(free, !allTicked)}>
          {allTicked ? "Select none" : "Select all"}
        </Button>
      </div>
      <div className="checklist-items">
        {shown.map(({ id, title, note, aside, fixed }) => (
          <label key={id}>
            <input
              type="checkbox"
              checked={fixed || ticked.includes(id)}
              disabled={fixed}
              onChange={(event) => set([id], event.target.checked)}
            />
            <span className="truncate" title={title}>
              {title}
            </span>
            {note}
            <span className="checklist-aside muted">{aside}</span>
          </label>
        ))}
        {shown.length === 0 && <p className="muted">No {label} match.</p>}
      </div>
    </fieldset>
  );
}
