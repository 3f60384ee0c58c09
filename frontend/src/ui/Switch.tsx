import "./Switch.css";
import * as Radix from "@radix-ui/react-switch";
import { useId } from "react";

type Props = { label: string; hint?: string; on: boolean; onChange: (on: boolean) => void };

export function Switch({ label, hint, on, onChange }: Props) {
  const id = useId();
  return (
    <div className="switch-row">
      {hint && <span className="muted truncate">{hint}</span>}
      <label htmlFor={id}>{label}</label>
      <Radix.Root id={id} className="switch" checked={on} onCheckedChange={onChange}>
        <Radix.Thumb className="switch-thumb" />
      </Radix.Root>
    </div>
  );
}
