import { useEffectEvent, useLayoutEffect } from "react";

/** What a native menu or a shortcut can ask of the page. */
export type Command = "add" | "refresh" | "search" | "clear" | "remove" | "demo";

const EVENT = "satchel:command";
// One key press can arrive twice: from the page and from the native menu.
const ECHO_MS = 250;
const WITH_MODIFIER: Record<string, Command> = { r: "refresh", f: "search", n: "add" };

export const MODIFIER = navigator.userAgent.includes("Mac") ? "⌘" : "Ctrl";

function commandOf(event: KeyboardEvent): Command | undefined {
  if (event.key === "F5") return "refresh";
  const modified = (event.ctrlKey || event.metaKey) && !event.altKey && !event.shiftKey;
  return modified ? WITH_MODIFIER[event.key.toLowerCase()] : undefined;
}

/** Turns shortcuts into the event that the native menus send. */
export function listenForCommands(): void {
  window.addEventListener(
    "keydown",
    (event) => {
      const command = commandOf(event);
      if (!command) return;
      event.preventDefault();
      if (!event.repeat) window.dispatchEvent(new CustomEvent(EVENT, { detail: command }));
    },
    { capture: true },
  );
}

/** Runs `action` on a command, unless a dialog is open. */
export function useCommand(command: Command, action: () => void): void {
  const act = useEffectEvent(action);
  // Before the paint, so that a key pressed at the first sight of a screen is not lost.
  useLayoutEffect(() => {
    let last = Number.NEGATIVE_INFINITY;
    const listener = (event: Event) => {
      if ((event as CustomEvent<string>).detail !== command) return;
      if (event.timeStamp - last < ECHO_MS || document.querySelector(".dialog")) return;
      last = event.timeStamp;
      act();
    };
    window.addEventListener(EVENT, listener);
    return () => window.removeEventListener(EVENT, listener);
  }, [command]);
}
