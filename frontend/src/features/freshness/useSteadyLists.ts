import { useMutationState } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import type { Status } from "../../api/types";

const QUIET_MS = 3000;
const ALL = "*";

/** Marks a refresh as one that the person asked for: of one list, or of all. */
export const askedRefresh = (listId = ALL) => ["refresh", listId];

/** How each list stood when it was last at rest. */
type Memory = Record<string, Pick<Status, "state" | "reason">>;

function remember(lists: Status[], before: Memory): Memory {
  return Object.fromEntries(
    lists.map(({ id, state, reason }) => {
      if (state !== "refreshing") return [id, { state, reason }];
      return [id, before[id] ?? { state, reason }];
    }),
  );
}

/**
 * The lists as they are shown. A refresh that nobody asked for leaves a list looking as it did: for its first seconds
 * or, when it is another try at a source in trouble, until it ends.
 */
export function useSteadyLists(lists: Status[]): Status[] {
  const asked = useMutationState({
    filters: { mutationKey: ["refresh"], status: "pending" },
    select: ({ options }) => options.mutationKey?.[1],
  });
  const [seen, setSeen] = useState(() => ({ lists, memory: remember(lists, {}) }));
  if (seen.lists !== lists) setSeen({ lists, memory: remember(lists, seen.memory) });
  const slow = useLasting(lists.filter(({ state }) => state === "refreshing").map(({ id }) => id));

  return lists.map((list) => {
    const rest = seen.memory[list.id];
    if (list.state !== "refreshing" || !list.complete || !rest || rest.state === "refreshing") return list;
    if (asked.includes(list.id) || asked.includes(ALL)) return list;
    if (slow.includes(list.id) && (!list.problem || list.progress?.rows)) return list;
    return { ...list, state: rest.state, reason: rest.reason, progress: undefined };
  });
}

/** Those of the IDs that have been given without a break for QUIET_MS. */
function useLasting(ids: string[]): string[] {
  const [lasting, setLasting] = useState<string[]>([]);
  const [timers] = useState(() => new Map<string, number>());
  useEffect(() => {
    for (const id of ids.filter((id) => !timers.has(id))) {
      timers.set(
        id,
        window.setTimeout(() => setLasting((others) => [...others, id]), QUIET_MS),
      );
    }
    for (const [id, timer] of [...timers].filter(([id]) => !ids.includes(id))) {
      clearTimeout(timer);
      timers.delete(id);
      setLasting((all) => all.filter((other) => other !== id));
    }
  });
  return lasting;
}
