import { useEffect, useEffectEvent, useRef, useState } from "react";
import type { Account, SignInStep } from "../../api/types";
import { openLink } from "../export/links";
import { saveAccount, signInByBrowser } from "./calls";

type Standing = { busy?: boolean; done?: boolean; error?: Error; waiting?: { account: Account; step: SignInStep } };

/** One try at signing in at a time. It is no mutation, because their cache would keep the secret. */
export function useAttempt(checkUrl: string | undefined, onDone: () => void) {
  const [standing, setStanding] = useState<Standing>({});
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);
  const finish = useEffectEvent(onDone);
  useEffect(() => {
    if (standing.done) finish();
  }, [standing.done]);

  async function run(work: (signal: AbortSignal) => Promise<unknown>) {
    running.current?.abort();
    running.current = new AbortController();
    const { signal } = running.current;
    setStanding(({ waiting }) => ({ busy: true, waiting }));
    try {
      await work(signal);
      if (!signal.aborted) setStanding({ busy: true, done: true });
    } catch (error) {
      if (!signal.aborted) setStanding({ error: error as Error });
    }
  }

  return {
    ...standing,
    withSecret: (account: Account, secret: string) => run((signal) => saveAccount(account, secret, checkUrl, signal)),
    inBrowser(account: Account, device = false) {
      let opened: string | undefined;
      const follow = (step: SignInStep) => {
        setStanding({ busy: true, waiting: { account, step } });
        if (!step.url || step.url === opened) return;
        opened = step.url;
        // If no browser opens, the link and the code are on show.
        openLink(step.url).catch(() => {});
      };
      return run((signal) => signInByBrowser({ account, device }, follow, signal));
    },
    reset() {
      running.current?.abort();
      setStanding({});
    },
  };
}
