import "./Placeholder.css";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

/** Without an icon it stands for a wait, and shows only once the wait can be felt. */
type Props = { icon?: LucideIcon; title: string; children?: ReactNode; action?: ReactNode };

/** Fills a space that has nothing to show, and says why. */
export function Placeholder({ icon: Icon, title, children, action }: Props) {
  return (
    <div className="placeholder" data-waiting={Icon ? undefined : ""}>
      <div className="placeholder-icon">{Icon ? <Icon /> : <LoaderCircle className="spin" />}</div>
      <h2>{title}</h2>
      {children && <p>{children}</p>}
      {action}
    </div>
  );
}
