import "./Banner.css";
import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import type { Tone } from "./tone";

type Props = { tone: Tone; icon: LucideIcon; title?: string; children: ReactNode };

export function Banner({ tone, icon: Icon, title, children }: Props) {
  return (
    <div className="banner" data-tone={tone} role="status">
      <Icon />
      <p>
        {title && <strong>{title} </strong>}
        {children}
      </p>
    </div>
  );
}
