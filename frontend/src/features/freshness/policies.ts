import type { Status } from "../../api/types";
import { everyInWords, spanInWords } from "../../format/duration";

export type Policy = Status["schedule"]["policy"];

export const POLICIES: Record<Policy, { name: string; effect: string }> = {
  "local-first": {
    name: "Show my copy at once",
    effect: "Your copy opens with no wait, and Satchel refreshes it in the background.",
  },
  "network-first": {
    name: "Check for changes first",
    effect: "Opening waits up to 3 seconds for the latest rows, then falls back to your copy and says so.",
  },
  "cache-first": {
    name: "Refresh only an old copy",
    effect: "Satchel asks the source nothing until your copy reaches the age that you choose.",
  },
  manual: { name: "Refresh only when I ask", effect: "Nothing is fetched until you choose Refresh." },
};

/** When a list refreshes, for its footer. */
export function scheduleInWords({ policy, everySeconds, maxAgeSeconds }: Status["schedule"]): string {
  if (policy === "manual") return "Refreshes only when you ask";
  if (policy === "cache-first") return `Refreshes once older than ${spanInWords(maxAgeSeconds)}`;
  return everySeconds > 0 ? `Refreshes ${everyInWords(everySeconds)}` : "Refreshes when opened";
}
