import { useEffect, useState } from "react";

let latestOpeners: (Element | null)[] = [];

/** Where the focus may go back to, best first. A menu's item goes with its menu, and a dialog may give way to the next. */
function findOpeners() {
  const focused = document.activeElement;
  const menuButton = focused?.closest('[role="menu"]')?.getAttribute("aria-labelledby");
  const inherited = document.querySelector(".dialog") ? latestOpeners : [];
  latestOpeners = [menuButton ? document.getElementById(menuButton) : focused, ...inherited];
  return latestOpeners;
}

/** Gives the focus back when the dialog beside it closes. Radix returns it only to a trigger, and a shortcut has none. */
export function ReturnFocus() {
  const [openers] = useState(findOpeners);
  useEffect(
    () => () => {
      const opener = openers.find((element) => element?.isConnected && element !== document.body);
      if (opener instanceof HTMLElement && document.activeElement === document.body) opener.focus();
    },
    [openers],
  );
  return null;
}
