import { Ellipsis, Eraser, Keyboard, Settings2, Trash2 } from "lucide-react";
import { useState } from "react";
import { api } from "../../api/calls";
import type { Status } from "../../api/types";
import { sendCommand, useCommand } from "../../app/commands";
import { useAction } from "../../app/useAction";
import { Button } from "../../ui/Button";
import { Dialog, DialogActions } from "../../ui/Dialog";
import { Menu, MenuItem } from "../../ui/Menu";
import { SettingsDialog } from "../settings/SettingsDialog";

const DELETIONS = {
  clear: {
    question: "Clear the copy of",
    effect:
      "Its rows are deleted from this computer. The list stays in Satchel, and you can copy it again when its source answers.",
    button: "Clear copy",
    failure: "The copy was not cleared",
  },
  remove: {
    question: "Remove",
    effect: "The list and its copy are deleted from this computer. Nothing changes at its source.",
    button: "Remove list",
    failure: "The list was not removed",
  },
};

type Deletion = keyof typeof DELETIONS;

export function ListMenu({ list }: { list: Status }) {
  const [asking, ask] = useState<Deletion>();
  const [editing, setEditing] = useState(false);
  useCommand("clear", () => ask("clear"));
  useCommand("remove", () => ask("remove"));
  return (
    <>
      <Menu trigger={<Button icon={Ellipsis} aria-label="More actions" />}>
        <MenuItem icon={Settings2} onSelect={() => setEditing(true)}>
          List settings…
        </MenuItem>
        <MenuItem icon={Keyboard} onSelect={() => sendCommand("shortcuts")}>
          Keyboard shortcuts
        </MenuItem>
        <MenuItem icon={Eraser} disabled={list.state === "empty"} onSelect={() => ask("clear")}>
          Clear copy…
        </MenuItem>
        <MenuItem icon={Trash2} tone="danger" onSelect={() => ask("remove")}>
          Remove list…
        </MenuItem>
      </Menu>
      {editing && <SettingsDialog list={list} onClose={() => setEditing(false)} />}
      {asking && <Confirmation list={list} deletion={asking} onClose={() => ask(undefined)} />}
    </>
  );
}

function Confirmation({ list, deletion, onClose }: { list: Status; deletion: Deletion; onClose: () => void }) {
  const { question, effect, button, failure } = DELETIONS[deletion];
  const action = useAction(failure, () => api[deletion](list.id), onClose);
  return (
    <Dialog title={`${question} “${list.name}”?`} description={effect} onClose={onClose}>
      <DialogActions>
        <Button variant="danger" busy={action.isPending} onClick={() => action.mutate()}>
          {button}
        </Button>
      </DialogActions>
    </Dialog>
  );
}
