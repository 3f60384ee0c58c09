import "./Banner.css";
import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import type { Tone } from "./tone";

type Props = { tone: Tone; icon: LucideIcon; title?: string; action?: ReactNode; children: ReactNode };

export function Banner({ tone, icon: Icon, title, action, children }: Props) {
  return (
    <div className="banner" data-tone={tone} role="status">
      <Icon />
      <p>
        {title && <strong>{title} </strong>}
        {children}
      </p>
      {action}
    </div>
  );
}
