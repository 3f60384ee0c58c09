import "./Files.css";
import type { Status } from "../../api/types";
import { count, plural, size } from "../../format/words";
import { ProgressBar } from "../../ui/ProgressBar";

/** How far a list that keeps all its files has got, and what it has had to leave. The counts are of the latest round. */
export function FilesProgress({ list: { files, filesProgress } }: { list: Status }) {
  if (files.keep !== "all" || !filesProgress) return null;
  const { done, total, failed, skipped, waiting, bytes, running, problem } = filesProgress;
  const fetched = done - failed - skipped;
  const facts = [
    running && total > 0 && `Downloading files: ${count(done)} of ${count(total)} (${size(bytes)})`,
    !running && fetched > 0 && `${plural(fetched, "file")} downloaded`,
    skipped > 0 && `${plural(skipped, "file")} over ${size(files.upToBytes)}`,
    waiting > 0 && `${plural(waiting, "file")} awaiting your permission`,
    failed > 0 && `${plural(failed, "file")} not downloaded`,
  ].filter(Boolean);
  if (facts.length === 0) return null;
  return (
    <span
      className="files-progress truncate"
      data-testid="files-progress"
      data-failed={failed > 0}
      title={problem?.message}
    >
      {running && total > 0 && <ProgressBar label="Downloading files" fraction={done / total} />}
      {facts.join(" · ")}
    </span>
  );
}
