import { useState } from "react";
import type { Status } from "../../api/types";
import { Button } from "../../ui/Button";
import { Dialog, DialogActions } from "../../ui/Dialog";
import { Field } from "../../ui/Field";
import { useAddList } from "./useAddList";

export function AddDialog({ onAdded, onClose }: { onAdded: (list: Status) => void; onClose: () => void }) {
  const [name, setName] = useState("");
  const { addressField, busy, submit } = useAddList(onAdded, name);
  return (
    <Dialog
      title="Add a list"
      description="Paste its address. Satchel works out the rest and starts copying."
      onClose={onClose}
    >
      <form onSubmit={submit}>
        <Field {...addressField} />
        <Field
          label="Name (optional)"
          placeholder="Taken from the address"
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
        <DialogActions>
          <Button type="submit" variant="primary" busy={busy}>
            Add list
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
