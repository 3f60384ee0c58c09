import "./Select.css";
import { ChevronDown } from "lucide-react";

type Props<T> = {
  label: string;
  value: T;
  options: readonly (readonly [value: T, words: string])[];
  onChange: (value: T) => void;
};

export function Select<T extends string>({ label, value, options, onChange }: Props<T>) {
  return (
    <span className="select">
      <select className="input" aria-label={label} value={value} onChange={(e) => onChange(e.target.value as T)}>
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
