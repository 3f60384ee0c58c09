import { TriangleAlert } from "lucide-react";
import type { Storage } from "../../api/types";
import { useAction } from "../../app/useAction";
import { size } from "../../format/words";
import { Banner } from "../../ui/Banner";
import { ProgressBar } from "../../ui/ProgressBar";
import { Select } from "../../ui/Select";
import { sizeOptions } from "../files/sizes";
import { savePreferences } from "../freshness/calls";

const BUDGETS = [100e6, 500e6, 1e9, 2e9, 5e9, 10e9, 50e9];

/** The room that the files of all lists may take, and how much of it they do. */
export function FileBudget({ storage, onChanged }: { storage: Storage; onChanged: () => void }) {
  const { fileBudget, fileBytes, keptFileBytes, fileNotice } = storage;
  const save = useAction("The room for files was not changed", savePreferences, onChanged);
  return (
    <div className="file-budget">
      <div className="setting-top">
        <div>
          <h3>
            Files take {size(fileBytes)} of {size(fileBudget)}
          </h3>
          <p className="muted">
            When room runs out, the attachments and pictures unused for longest go first. Those that you asked to keep
            {keptFileBytes > 0 && ` (${size(keptFileBytes)})`} always stay.
          </p>
        </div>
        <Select
          label="Room for files"
          value={String(fileBudget)}
          options={sizeOptions(BUDGETS, fileBudget)}
          onChange={(bytes) => save.mutate({ fileBudget: Number(bytes) })}
        />
      </div>
      {fileNotice && (
        <Banner tone="warning" icon={TriangleAlert}>
          {fileNotice}
        </Banner>
      )}
      <ProgressBar label="Room taken by files" fraction={Math.min(1, fileBytes / fileBudget)} />
    </div>
  );
}
