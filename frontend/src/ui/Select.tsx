import "./Select.css";
import { ChevronDown } from "lucide-react";
import { useId } from "react";

type Props<T> = {
  id?: string;
  describedBy?: string;
  label: string;
  value: T;
  options: readonly (readonly [value: T, words: string])[];
  onChange: (value: T) => void;
};

export function Select<T extends string>({ id, describedBy, label, value, options, onChange }: Props<T>) {
  return (
    <span className="select">
      <select
        id={id}
        aria-describedby={describedBy}
        className="input"
        aria-label={label}
        value={value}
        onChange={(e) => onChange(e.target.value as T)}
      >
        {options.map(([option, words]) => (
          <option key={option} value={option}>
            {words}
          </option>
        ))}
      </select>
      <ChevronDown />
    </span>
  );
}

/** A select with its label above it, for a form. */
export function SelectField<T extends string>({ hint, ...select }: Props<T> & { hint?: string }) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{select.label}</label>
      <div className="field-row">
        <Select id={id} describedBy={hint && `${id}-hint`} {...select} />
      </div>
      {hint && (
        <p id={`${id}-hint`} className="muted">
          {hint}
        </p>
      )}
    </div>
  );
}
