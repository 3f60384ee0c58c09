import { useState } from "react";
import type { Status } from "../../api/types";
import { Button } from "../../ui/Button";
import { Section } from "../preferences/Section";
import { ExportSetup } from "./ExportSetup";
import { ImportButton } from "./ImportButton";

export function SharingSection({ lists }: { lists: Status[] }) {
  const [exporting, setExporting] = useState(false);
  const shareable = lists.filter((list) => !list.demo);
  return (
    <Section title="Sharing" lead="Give colleagues your lists and views in one file, without rows or passwords.">
      <div className="page-buttons">
        <Button disabled={shareable.length === 0} onClick={() => setExporting(true)}>
          Export a set-up…
        </Button>
        <ImportButton />
      </div>
      {exporting && <ExportSetup lists={shareable} onClose={() => setExporting(false)} />}
    </Section>
  );
}
