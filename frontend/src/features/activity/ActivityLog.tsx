import "./ActivityLog.css";
import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { http, unwrap } from "../../api/client";
import type { components } from "../../api/schema";
import { count, moment, rounded, size } from "../../format/words";
import { Button } from "../../ui/Button";
import { tallyWords } from "../changes/history";

type Refresh = components["schemas"]["ListActivity"];

const FIRST_LINES = 10;
const MORE_LINES = 50;
const POLL_MS = 2000;

const TRIGGERS: Record<string, string> = {
  asked: "You asked",
  open: "On opening",
  schedule: "On schedule",
  retry: "Trying again",
  start: "At start",
  focus: "On your return",
  wake: "After sleep",
  online: "Back online",
};

function duration(nanoseconds: number): string {
  const seconds = nanoseconds / 1e9;
  if (seconds < 1) return `${Math.max(1, Math.round(seconds * 1000))} ms`;
  const [value, unit] = seconds < 120 ? [seconds, "s"] : [seconds / 60, "min"];
  return `${rounded(value)} ${unit}`;
}

/** The latest refreshes of every list: why each ran, what it cost and how it ended. */
export function ActivityLog() {
  const [lines, setLines] = useState(FIRST_LINES);
  const { data, error } = useQuery({
    queryKey: ["activity"],
    queryFn: ({ signal }) => unwrap(http.GET("/api/activity", { signal })),
    refetchInterval: POLL_MS,
    placeholderData: keepPreviousData,
  });
  if (error) return <p role="alert">The activity cannot be shown. {error.message}</p>;
  if (!data) return null;
  if (data.refreshes.length === 0) return <p className="muted">No refresh has ended yet. Each will be listed here.</p>;
  return (
    <div className="activity">
      <table aria-label="Refreshes">
        <thead>
          <tr>
            <th>When</th>
            <th>List</th>
            <th>Outcome</th>
            <th className="amount">Took</th>
            <th className="amount">Requests</th>
            <th className="amount">Received</th>
          </tr>
        </thead>
        <tbody>
          {data.refreshes.slice(0, lines).map((refresh) => (
            <Line key={refresh.listId + refresh.startedAt} refresh={refresh} />
          ))}
        </tbody>
      </table>
      {lines < data.refreshes.length && <Button onClick={() => setLines(lines + MORE_LINES)}>Show earlier ones</Button>}
    </div>
  );
}

function Line({ refresh }: { refresh: Refresh }) {
  const { problem, trigger, bytes } = refresh;
  const stopped = problem?.cause === "cancelled";
  return (
    <tr>
      <td className="when">
        {moment(refresh.startedAt, Date.now())}
        <small>{TRIGGERS[trigger] ?? trigger}</small>
      </td>
      <td>{refresh.listName}</td>
      <td>
        {!problem ? tallyWords([refresh.tally]) : stopped ? "Stopped" : <strong>Failed</strong>}
        {problem && !stopped && <small>{problem.message}</small>}
      </td>
      <td className="amount">{duration(refresh.duration)}</td>
      <td className="amount">{count(refresh.requests)}</td>
      <td className="amount">{bytes < 1000 ? `${bytes} B` : size(bytes)}</td>
    </tr>
  );
}
