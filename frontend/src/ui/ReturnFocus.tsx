import { useEffect, useState } from "react";

/** Gives the focus back when the dialog beside it closes. Radix returns it only to a trigger, and a shortcut has none. */
export function ReturnFocus() {
  const [before] = useState(() => document.activeElement);
  useEffect(
    () => () => {
      if (before instanceof HTMLElement && document.activeElement === document.body) before.focus();
    },
    [before],
  );
  return null;
}
