import "./Menu.css";
import "./PointMenu.css";
import * as Radix from "@radix-ui/react-dropdown-menu";
import { Check, ChevronRight, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

type Props = { x: number; y: number; opener: HTMLElement; onClose: () => void; children: ReactNode };

/** A menu that is open at a point of the window, as after a right click. */
export function PointMenu({ x, y, opener, onClose, children }: Props) {
  function giveFocusBack(event: Event) {
    event.preventDefault();
    // The chosen item may have opened something that took the focus.
    if (document.activeElement === document.body) opener.focus({ preventScroll: true });
  }
  return (
    <Radix.Root key={`${x} ${y}`} open modal={false} onOpenChange={onClose}>
      <Radix.Trigger className="menu-point" aria-label="Actions" tabIndex={-1} style={{ left: x, top: y }} />
      {/* Not in a portal, so that it stays within the landmark that it belongs to. */}
      <Radix.Content className="menu" align="start" collisionPadding={8} loop onCloseAutoFocus={giveFocusBack}>
        {children}
      </Radix.Content>
    </Radix.Root>
  );
}

export const MenuRule = () => <Radix.Separator className="menu-rule" />;

type ChoiceProps<T> = {
  icon: LucideIcon;
  label: string;
  value: T;
  options: [T, string][];
  onChange: (value: T) => void;
};

/** An item that opens a menu of options, of which one is chosen. */
export function MenuChoice<T extends string>({ icon: Icon, label, value, options, onChange }: ChoiceProps<T>) {
  return (
    <Radix.Sub>
      <Radix.SubTrigger className="menu-item">
        <Icon />
        {label}
        <ChevronRight className="menu-end" />
      </Radix.SubTrigger>
      <Radix.SubContent className="menu" collisionPadding={8}>
        <Radix.RadioGroup value={value}>
          {options.map(([option, name]) => (
            <Radix.RadioItem key={option} className="menu-item" value={option} onSelect={() => onChange(option)}>
              {name}
              {option === value && <Check className="menu-end" />}
            </Radix.RadioItem>
          ))}
        </Radix.RadioGroup>
      </Radix.SubContent>
    </Radix.Sub>
  );
}
