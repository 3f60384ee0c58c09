import { CircleAlert, CirclePause, Info, KeyRound, WifiOff } from "lucide-react";
import type { Status } from "../../api/types";
import { isUnfinished } from "../../format/state";
import { ago, moment, plural } from "../../format/words";
import { Banner } from "../../ui/Banner";
import { useNow } from "../../ui/useNow";
import { CautionBanner } from "./CautionBanner";

/** What the person should know before trusting the rows below. */
export function Banners({ list }: { list: Status }) {
  return (
    <>
      <ProblemBanner list={list} />
      {isUnfinished(list) && (
        <Banner tone="warning" icon={CirclePause} title="This copy is incomplete.">
          It holds {plural(list.rows, "row")} so far. Choose Resume to copy the rest.
        </Banner>
      )}
      {list.notices.map((notice) => (
        <Banner key={notice} tone="info" icon={Info}>
          {notice}
        </Banner>
      ))}
    </>
  );
}

// Follows the problem rather than the state, so that it stays put while the next try runs.
function ProblemBanner({ list }: { list: Status }) {
  const { problem, caution, refreshedAt, host, demo } = list;
  const now = useNow();
  if (!problem || problem.cause === "cancelled") return null;
  const copy = refreshedAt ? `This is your copy from ${moment(refreshedAt, now)} (${ago(refreshedAt, now)}).` : "";
  if (caution) return <CautionBanner list={list} caution={caution} copy={copy} />;
  if (problem.cause === "unreachable") {
    const advice = demo ? "Search and sort still work." : `Refresh when ${host} answers again.`;
    return (
      <Banner tone="warning" icon={WifiOff} title="You are offline.">
        {copy ? <span title={problem.message}>{`${copy} ${advice}`}</span> : problem.message}
      </Banner>
    );
  }
  const signIn = problem.cause === "sign-in";
  return (
    <Banner
      tone="danger"
      icon={signIn ? KeyRound : CircleAlert}
      title={signIn ? "Sign-in needed." : "The last refresh failed."}
    >
      {problem.message} {copy}
    </Banner>
  );
}
