import "./Menu.css";
import * as Radix from "@radix-ui/react-dropdown-menu";
import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import type { Tone } from "../tone";

export function Menu({ trigger, children }: { trigger: ReactNode; children: ReactNode }) {
  return (
    <Radix.Root modal={false}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content className="menu" align="end" sideOffset={6}>
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

type ItemProps = { icon: LucideIcon; tone?: Tone; disabled?: boolean; onSelect: () => void; children: ReactNode };

export function MenuItem({ icon: Icon, tone, children, ...rest }: ItemProps) {
  return (
    <Radix.Item className="menu-item" data-tone={tone} {...rest}>
      <Icon />
      {children}
    </Radix.Item>
  );
}
