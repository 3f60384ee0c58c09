import { Copy, Eraser } from "lucide-react";
import { Banner } from "../../ui/Banner";
import { type Draft, differs } from "./draft";

/** Says, before it is saved, what a change will do to the copy. */
export function Consequence({ draft, start, moved }: { draft: Draft; start: Draft; moved: boolean }) {
  if (differs(draft, start, "sessionOnly")) {
    return (
      <Banner tone="warning" icon={Eraser} title="Saving deletes the present copy and its history.">
        The list is copied again, {draft.sessionOnly ? "into memory" : "onto the disk"}, when its source answers.
      </Banner>
    );
  }
  if (!moved && !(["columns", "key", "guesses"] as const).some((name) => differs(draft, start, name))) return null;
  return (
    <Banner tone="info" icon={Copy} title="Saving makes a new copy.">
      You can browse the old one until it is ready.
    </Banner>
  );
}
