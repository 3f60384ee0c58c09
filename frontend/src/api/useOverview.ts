import { replaceEqualDeep } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { api } from "./calls";
import type { ApiError } from "./client";
import type { Overview } from "./types";

const RETRY_MS = 1000;
// One lost poll is usual when a laptop wakes or changes network.
const FAILURES_BEFORE_LOST = 2;

/**
 * Follows the state of every list by long polling. `lost` is set while the back end
 * does not answer, and `refusal` is its reason if it answers with no lists.
 */
export function useOverview(first?: Overview): { overview?: Overview; lost: boolean; refusal?: string } {
  const [overview, setOverview] = useState(first);
  const [failures, setFailures] = useState(0);
  const [refusal, setRefusal] = useState<string>();

  useEffect(() => {
    const polling = new AbortController();
    async function poll() {
      let after = first?.sequence;
      while (!polling.signal.aborted) {
        try {
          const next = await api.overview(after, polling.signal);
          after = next.sequence;
          // What has not changed keeps its identity, so that one list's progress does not redraw another's cells.
          setOverview((last) => replaceEqualDeep(last, next));
          setFailures(0);
        } catch (error) {
          if (polling.signal.aborted) return;
          const { kind, message } = error as ApiError;
          setRefusal(kind === "no-answer" ? undefined : message);
          after = undefined;
          setFailures((count) => Math.min(count + 1, FAILURES_BEFORE_LOST));
          await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
        }
      }
    }
    void poll();
    return () => polling.abort();
  }, [first]);

  return { overview, lost: failures >= FAILURES_BEFORE_LOST, refusal: overview ? undefined : refusal };
}
