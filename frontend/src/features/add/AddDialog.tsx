import { ChevronDown, ChevronUp } from "lucide-react";
import { useState } from "react";
import { api } from "../../api/calls";
import { Button } from "../../ui/Button";
import { Dialog, DialogActions } from "../../ui/Dialog";
import { Field } from "../../ui/Field";
import { changedSettings, type Draft, draftOf } from "../settings/draft";
import { Sections } from "../settings/Sections";
import { type AddOutcomes, useAddList } from "./useAddList";

export type FormStart = { address?: string; optionsOpen?: boolean };

export function AddDialog({ start, onClose, ...outcomes }: AddOutcomes & { start: FormStart; onClose: () => void }) {
  const [name, setName] = useState("");
  const [optionsOpen, setOptionsOpen] = useState(start.optionsOpen ?? false);
  const [draft, setDraft] = useState(draftOf);
  const change = (part: Partial<Draft>) => setDraft({ ...draft, ...part });
  const { addressField, busy, submit } = useAddList(outcomes, start.address, () => ({
    name: name.trim(),
    ...changedSettings(draft),
  }));
  const url = addressField.value;

  return (
    <Dialog
      title="Add a list"
      description="Paste its address, or that of its site. Satchel works out the rest."
      onClose={onClose}
    >
      <form onSubmit={submit}>
        <Field
          {...addressField}
          onChange={(event) => {
            addressField.onChange(event);
            // Another address has other columns.
            change({ columns: undefined });
          }}
        />
        <Field
          label="Name (optional)"
          placeholder="Taken from the address"
          value={name}
          onChange={(event) => setName(event.target.value)}
        />
        {optionsOpen && <Sections key={url} draft={draft} change={change} look={() => api.preview({ url })} />}
        <div className={optionsOpen ? "setting-end" : undefined}>
          <DialogActions
            aside={
              <Button
                variant="quiet"
                icon={optionsOpen ? ChevronUp : ChevronDown}
                aria-expanded={optionsOpen}
                onClick={() => setOptionsOpen(!optionsOpen)}
              >
                Options
              </Button>
            }
          >
            <Button type="submit" variant="primary" busy={busy}>
              Add list
            </Button>
          </DialogActions>
        </div>
      </form>
    </Dialog>
  );
}
