import { useEffect } from "react";
import { wake } from "./calls";

/** Tells the schedule when the person or the connection comes back. It decides which lists are due. */
export function useWake(): void {
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    // A lost call only leaves the refresh to the timer.
    const tell = (reason: "focus" | "online") => void wake(reason).catch(() => {});
    window.addEventListener("focus", () => tell("focus"), { signal });
    window.addEventListener("online", () => tell("online"), { signal });
    document.addEventListener("visibilitychange", () => document.hidden || tell("focus"), { signal });
    return () => listening.abort();
  }, []);
}
