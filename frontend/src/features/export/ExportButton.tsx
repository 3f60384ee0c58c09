import { Download } from "lucide-react";
import { useState } from "react";
import type { Status } from "../../api/types";
import { MODIFIER, useCommand } from "../../app/commands";
import { Button } from "../../ui/Button";
import { later } from "../../ui/later";

const ExportDialog = later(() => import("./ExportDialog"), "ExportDialog");

export function ExportButton({ list }: { list: Status }) {
  const [open, setOpen] = useState(false);
  useCommand("export", () => setOpen(true));
  return (
    <>
      <Button icon={Download} title={`Save these rows to a file (${MODIFIER}+E)`} onClick={() => setOpen(true)}>
        Export
      </Button>
      {open && <ExportDialog list={list} onClose={() => setOpen(false)} />}
    </>
  );
}
