import "./Sharing.css";
import { useMutation } from "@tanstack/react-query";
import { CircleAlert } from "lucide-react";
import { useRef, useState } from "react";
import type { Status } from "../../api/types";
import { Banner } from "../../ui/Banner";
import { Button } from "../../ui/Button";
import { Section } from "../preferences/Section";
import { contentOf, planImport } from "./calls";
import { ExportSetup } from "./ExportSetup";
import { ImportSetup } from "./ImportSetup";

async function look(file: File) {
  const content = await contentOf(file);
  return { name: file.name, content, plan: await planImport(content, []) };
}

export function SharingSection({ lists }: { lists: Status[] }) {
  const picker = useRef<HTMLInputElement>(null);
  const [exporting, setExporting] = useState(false);
  const chosen = useMutation({ mutationFn: look });
  const shareable = lists.filter((list) => !list.demo);
  return (
    <Section title="Sharing" lead="Give colleagues your lists and views in one file, without rows or passwords.">
      {chosen.error && (
        <Banner tone="danger" icon={CircleAlert}>
          {chosen.error.message}
        </Banner>
      )}
      <div className="sharing-buttons">
        <Button disabled={shareable.length === 0} onClick={() => setExporting(true)}>
          Export a set-up…
        </Button>
        <Button busy={chosen.isPending} onClick={() => picker.current?.click()}>
          Import a set-up…
        </Button>
      </div>
      <input
        ref={picker}
        type="file"
        accept=".json,application/json"
        hidden
        onChange={({ target }) => {
          const file = target.files?.[0];
          if (file) chosen.mutate(file);
          target.value = ""; // Or the same file could not be chosen twice.
        }}
      />
      {exporting && <ExportSetup lists={shareable} onClose={() => setExporting(false)} />}
      {chosen.data && <ImportSetup {...chosen.data} onClose={chosen.reset} />}
    </Section>
  );
}
