import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { Button } from "../../ui/Button";
import { Field } from "../../ui/Field";
import { Dialog, DialogActions } from "../../ui/floating";

type Props = {
  title: string;
  description: string;
  name?: string;
  onSave: (name: string) => Promise<unknown>;
  onClose: () => void;
};

export function NameDialog({ title, description, name = "", onSave, onClose }: Props) {
  const [typed, setTyped] = useState(name);
  const save = useMutation({ mutationFn: onSave, onSuccess: onClose });
  return (
    <Dialog title={title} description={description} onClose={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          if (!save.isPending) save.mutate(typed.trim());
        }}
      >
        <Field label="Name" value={typed} error={save.error?.message} onChange={(e) => setTyped(e.target.value)} />
        <DialogActions>
          <Button type="submit" variant="primary" busy={save.isPending}>
            Save
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
