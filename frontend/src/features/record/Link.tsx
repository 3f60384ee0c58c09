import type { MouseEvent, ReactNode } from "react";
import { useAction } from "../../app/useAction";
import { openLink } from "../export/links";

/** A link to an address from a list. Anything but a web or mail address stays text. */
export function Link({ address, children }: { address: string; children: ReactNode }) {
  const open = useAction("The link cannot be opened", openLink);
  if (!/^(https?:\/\/|mailto:)/i.test(address)) return children;
  const follow = (event: MouseEvent) => {
    event.preventDefault();
    open.mutate(address);
  };
  return (
    <a href={address} title={address} target="_blank" rel="noreferrer" onClick={follow}>
      {children}
    </a>
  );
}
