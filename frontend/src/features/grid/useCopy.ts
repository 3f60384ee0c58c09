import type { Field } from "../../api/types";
import { plural } from "../../format/words";
import { useToast } from "../../ui/Toast";
import { copyRows, copyText } from "../export/clipboard";

/** Copies to the clipboard, and says what came of it. */
export function useCopy() {
  const toast = useToast();
  const announce = (copied: Promise<string>) =>
    void copied.then(
      (what) => toast({ tone: "success", title: `Copied ${what}` }),
      (error: Error) => toast({ tone: "danger", title: "Nothing was copied", detail: error.message }),
    );
  async function copyField({ column, values }: Field) {
    await copyText(values.map(({ label, detail }) => label || detail).join("; "));
    return column.title;
  }
  return {
    field: (field: Field | Promise<Field>) =>
      announce(field instanceof Promise ? field.then(copyField) : copyField(field)),
    rows: (...lines: Parameters<typeof copyRows>) => announce(copyRows(...lines).then((rows) => plural(rows, "row"))),
  };
}
