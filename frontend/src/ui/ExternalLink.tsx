import type { MouseEvent, ReactNode } from "react";

type Shell = { runtime?: { BrowserOpenURL?: (address: string) => void } };

// The window has no tabs, so there the shell hands the address to the person's browser.
function openOutside(event: MouseEvent<HTMLAnchorElement>) {
  const open = (window as Shell).runtime?.BrowserOpenURL;
  if (!open) return;
  event.preventDefault();
  open(event.currentTarget.href);
}

/** A link to an address from a list. Anything but a web or mail address stays text. */
export function ExternalLink({ address, children }: { address: string; children: ReactNode }) {
  if (!/^(https?:\/\/|mailto:)/i.test(address)) return children;
  return (
    <a href={address} title={address} target="_blank" rel="noreferrer" onClick={openOutside}>
      {children}
    </a>
  );
}
