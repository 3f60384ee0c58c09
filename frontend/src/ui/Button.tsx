import "./Button.css";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ComponentProps } from "react";

type Props = ComponentProps<"button"> & {
  variant?: "plain" | "primary" | "danger" | "quiet";
  icon?: LucideIcon;
  /** Shows a spinner and ignores presses, but keeps the keyboard's focus. */
  busy?: boolean;
};

export function Button({ variant = "plain", icon: Icon, busy, children, onClick, ...rest }: Props) {
  return (
    <button
      type="button"
      aria-disabled={busy}
      {...rest}
      // A tooltip would cover the menu that the button has opened.
      title={rest["aria-expanded"] ? undefined : rest.title}
      className="button"
      data-variant={variant}
      data-square={children ? undefined : ""}
      onClick={busy ? (event) => event.preventDefault() : onClick}
    >
      {busy ? <LoaderCircle className="spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}
