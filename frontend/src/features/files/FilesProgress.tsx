import "./Files.css";
import type { Status } from "../../api/types";
import { count, plural, size } from "../../format/words";
import { ProgressBar } from "../../ui/ProgressBar";

/** How far a list that keeps all its files has got, and what it has had to leave. */
export function FilesProgress({ list: { files, filesProgress } }: { list: Status }) {
  if (files.keep !== "all" || !filesProgress) return null;
  const { done, total, failed, skipped, waiting, bytes, running, problem } = filesProgress;
  const here = done - failed - skipped;
  const all = total + waiting;
  if (all === 0) return null;
  return (
    <span className="files-progress truncate" data-testid="files-progress" title={problem?.message}>
      {running && <ProgressBar label="Downloading files" fraction={total ? done / total : undefined} />}
      {here < all && `${count(here)} of `}
      {plural(all, "file")} offline · {size(bytes)}
      {skipped > 0 && ` · ${count(skipped)} over ${size(files.upToBytes)}`}
      {waiting > 0 && ` · ${count(waiting)} awaiting your permission`}
      {failed > 0 && <b> · {count(failed)} not downloaded</b>}
    </span>
  );
}
