import { useState } from "react";
import type { Status } from "../../api/types";
import { useAction } from "../../app/useAction";
import { Button } from "../../ui/Button";
import { Checklist } from "../../ui/Checklist";
import { Dialog, DialogActions } from "../../ui/floating";
import { useToast } from "../../ui/Toast";
import { exportSetup } from "./calls";

export function ExportSetup({ lists, onClose }: { lists: Status[]; onClose: () => void }) {
  const toast = useToast();
  const [ticked, setTicked] = useState(lists.map((list) => list.id));
  const save = useAction("The set-up was not saved", exportSetup, (place) => {
    if (!place) return;
    toast({ tone: "success", title: "Set-up exported", detail: place });
    onClose();
  });
  return (
    <Dialog
      title="Export a set-up"
      description="The file holds addresses, settings and views, with what they search and filter for. It holds no rows, passwords or user names."
      onClose={onClose}
    >
      <Checklist
        label="lists"
        items={lists.map(({ id, name }) => ({ id, title: name }))}
        ticked={ticked}
        onChange={setTicked}
      />
      <DialogActions>
        <Button
          variant="primary"
          disabled={ticked.length === 0}
          busy={save.isPending}
          onClick={() => save.mutate(ticked)}
        >
          Export
        </Button>
      </DialogActions>
    </Dialog>
  );
}
