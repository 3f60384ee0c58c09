import type { MouseEvent, ReactNode } from "react";
import { openLink } from "../features/export/links";
import { useToast } from "./Toast";

/** A link to an address from a list. Anything but a web or mail address stays text. */
export function ExternalLink({ address, children }: { address: string; children: ReactNode }) {
  const toast = useToast();
  if (!/^(https?:\/\/|mailto:)/i.test(address)) return children;
  // The window has no tabs, so the back end decides where the address opens.
  function open(event: MouseEvent<HTMLAnchorElement>) {
    event.preventDefault();
    openLink(event.currentTarget.href).catch((error: Error) =>
      toast({ tone: "danger", title: "The link did not open", detail: error.message }),
    );
  }
  return (
    <a href={address} title={address} target="_blank" rel="noreferrer" onClick={open}>
      {children}
    </a>
  );
}
