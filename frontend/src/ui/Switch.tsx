import "./Switch.css";
import { useId } from "react";

type Props = { label: string; hint?: string; on: boolean; onChange: (on: boolean) => void };

export function Switch({ label, hint, on, onChange }: Props) {
  const id = useId();
  return (
    <div className="switch-row">
      {hint && <span className="muted truncate">{hint}</span>}
      <label htmlFor={id}>{label}</label>
      <button type="button" role="switch" id={id} className="switch" aria-checked={on} onClick={() => onChange(!on)}>
        <span className="switch-thumb" />
      </button>
    </div>
  );
}
