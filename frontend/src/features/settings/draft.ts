import { ApiError } from "../../api/client";
import type { Settings } from "../../api/types";

/** A list's settings as the form holds them. No `columns` means all, and an empty number is automatic. */
export type Draft = { columns?: string[]; pageSize: string; workers: string };

/** What every section of the form is given. */
export type SectionProps = { draft: Draft; change: (part: Partial<Draft>) => void };

export const draftOf = ({ columns, pageSize, workers }: Settings = {}): Draft => ({
  columns: columns?.length ? columns : undefined,
  pageSize: String(pageSize || ""),
  workers: String(workers || ""),
});

/** The settings in which a draft differs from where it began. The rest are left out, so that they stay. */
export function changedSettings(draft: Draft, start: Draft = draftOf()): Settings {
  if (draft.columns?.length === 0) throw new ApiError("invalid", "No column is ticked. Choose at least one.");
  const differs = (name: keyof Draft) => JSON.stringify(draft[name]) !== JSON.stringify(start[name]);
  return {
    columns: differs("columns") ? (draft.columns ?? []) : undefined,
    pageSize: differs("pageSize") ? Number(draft.pageSize) : undefined,
    workers: differs("workers") ? Number(draft.workers) : undefined,
  };
}
