import { useEffect, useRef } from "react";
import { api } from "../../api/calls";
import type { Status } from "../../api/types";
import { useCommand } from "../../app/commands";
import { useAction } from "../../app/useAction";
import { useToast } from "../../ui/Toast";
import { askedRefresh } from "../freshness/useSteadyLists";
import { useSignIn } from "../signin/SignInProvider";

/** Gives a function that refreshes the list and says how that went. The refresh command runs it too. */
export function useRefresh(list: Status): () => void {
  const toast = useToast();
  const signIn = useSignIn();
  const failure = `${list.name} was not refreshed`;
  // While the list is on show, its banner says why.
  const isOnShow = useRef(true);
  useEffect(() => {
    isOnShow.current = true;
    return () => {
      isOnShow.current = false;
    };
  }, []);
  const action = useAction(
    failure,
    () => api.refresh(list.id),
    ({ lastRefresh: outcome, name, signIn: need }) => {
      if (!outcome || outcome.problem?.cause === "cancelled") return;
      if (need) signIn({ need, checkUrl: list.url });
      else if (outcome.problem)
        toast({ tone: "danger", title: failure, detail: isOnShow.current ? undefined : outcome.problem.message });
      else toast({ tone: "success", title: outcome.summary, detail: `${name} is up to date.` });
    },
    askedRefresh(list.id),
  );
  const refresh = () => {
    if (!action.isPending) action.mutate();
  };
  useCommand("refresh", refresh);
  return refresh;
}
