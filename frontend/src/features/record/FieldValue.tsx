import { useMemo } from "react";
import type { Field } from "../../api/types";
import { cellFormat } from "../../format/cells";

/** A field's values in full. A time also shows as the source wrote it, seconds and zone included. */
export function FieldValue({ field: { column, values }, listKey }: { field: Field; listKey: string[] }) {
  const format = useMemo(() => cellFormat(column, listKey), [column, listKey]);
  if (values.length === 0) return <dd className="muted">—</dd>;
  return values.map(({ label, detail }, index) => {
    const text = format(label);
    const small = column.type === "instant" ? label : detail;
    return (
      // biome-ignore lint/suspicious/noArrayIndexKey: values can repeat, and have nothing but their place
      <dd key={index} data-type={column.type}>
        {text}
        {small && small !== text && <small>{small}</small>}
      </dd>
    );
  });
}
