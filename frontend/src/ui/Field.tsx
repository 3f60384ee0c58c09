import "./Field.css";
import { CircleAlert } from "lucide-react";
import { type ComponentProps, type ReactNode, useId } from "react";

type Props = ComponentProps<"input"> & { label: string; error?: string; action?: ReactNode };

/** A labelled text input, with room for a button beside it and an error under it. */
export function Field({ label, error, action, ...input }: Props) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="field-row">
        <Input id={id} aria-invalid={Boolean(error)} aria-describedby={error && `${id}-error`} {...input} />
        {action}
      </div>
      <FormError id={`${id}-error`} message={error} />
    </div>
  );
}

export function FormError({ id, message }: { id?: string; message?: string }) {
  if (!message) return null;
  return (
    <p id={id} className="field-error" role="alert">
      <CircleAlert />
      {message}
    </p>
  );
}

export function Input(props: ComponentProps<"input">) {
  return <input className="input" autoComplete="off" autoCapitalize="off" spellCheck={false} {...props} />;
}
