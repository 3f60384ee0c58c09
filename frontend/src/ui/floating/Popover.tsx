import "./Popover.css";
import * as Radix from "@radix-ui/react-popover";
import type { ReactNode } from "react";

type Props = {
  label: string;
  trigger: ReactNode;
  align?: "start" | "end";
  /** Left out, the trigger alone opens and closes it. */
  open?: boolean;
  onOpenChange?: (open: boolean) => void;
  /** Call `preventDefault` on it to keep the focus from going back to the trigger. */
  onCloseAutoFocus?: (event: Event) => void;
  children: ReactNode;
};

/** A small panel under its button. Its children are rendered only while it is open. */
export function Popover({ label, trigger, align = "start", onCloseAutoFocus, children, ...state }: Props) {
  return (
    <Radix.Root {...state}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          className="popover"
          aria-label={label}
          align={align}
          sideOffset={6}
          collisionPadding={8}
          onCloseAutoFocus={onCloseAutoFocus}
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
