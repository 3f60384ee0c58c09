/** The rows that are new or different, by ID. */
export type Marks = ReadonlyMap<string, "added" | "changed">;

/** A plus for an added row and a dot for a changed one, so that colour is not all that tells them apart. */
export function RowMark({ kind }: { kind: "added" | "changed" }) {
  const isAdded = kind === "added";
  return (
    <svg className="row-mark" data-kind={kind} viewBox="0 0 10 10" role="img">
      <title>{isAdded ? "Added" : "Changed"}</title>
      {isAdded ? <path d="M4 .5h2V4h3.5v2H6v3.5H4V6H.5V4H4z" /> : <circle cx="5" cy="5" r="3.5" />}
    </svg>
  );
}
