import { useMutation } from "@tanstack/react-query";
import { type FormEvent, useState } from "react";
import { api } from "../../api/calls";
import type { Status } from "../../api/types";
import { Button } from "../../ui/Button";
import { Dialog, DialogActions } from "../../ui/Dialog";
import { Field, FormError } from "../../ui/Field";
import { changedSettings, type Draft, draftOf } from "./draft";
import { Sections } from "./Sections";

export function SettingsDialog({ list, onClose }: { list: Status; onClose: () => void }) {
  const [start] = useState(() => draftOf(list.settings));
  const [draft, setDraft] = useState(start);
  const [name, setName] = useState(list.name);
  const save = useMutation({
    mutationFn: async () => api.edit(list.id, { name, ...changedSettings(draft, start) }),
    onSuccess: onClose,
  });
  const change = (part: Partial<Draft>) => setDraft({ ...draft, ...part });
  const submit = (event: FormEvent) => {
    event.preventDefault();
    if (!save.isPending) save.mutate();
  };

  return (
    <Dialog
      title="List settings"
      description="Any change but the name makes a new copy. You can browse the old one until it is ready."
      onClose={onClose}
    >
      <form onSubmit={submit}>
        <Field label="Name" value={name} onChange={(event) => setName(event.target.value)} />
        <Sections draft={draft} change={change} look={() => api.previewSaved(list.id)} />
        <FormError message={save.error?.message} />
        <DialogActions>
          <Button type="submit" variant="primary" busy={save.isPending}>
            Save
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}
