import { type ReactNode, useMemo } from "react";
import type { Column, Field, Value } from "../../api/types";
import { cellFormat } from "../../format/cells";
import { ExternalLink } from "../../ui/ExternalLink";
import { RichText } from "./RichText";

/** A value as its type shows it, and a smaller line to go under it. */
function present(type: Column["type"], { label, detail }: Value, text: string): [ReactNode, string?] {
  const link = <ExternalLink address={detail ?? label}>{text || detail}</ExternalLink>;
  switch (type) {
    case "rich-text":
      return [detail ? <RichText key="html" html={detail} /> : text];
    case "link":
      return [link, label && detail];
    case "file":
    case "image":
      return [link];
    case "lookup":
      return [text || `Item ${detail}`];
    case "instant":
      // As the source wrote it, seconds and zone included.
      return [text, label];
    default:
      return [text, detail];
  }
}

/** A field's values in full. */
export function FieldValue({ field: { column, values }, listKey }: { field: Field; listKey: string[] }) {
  const format = useMemo(() => cellFormat(column, listKey), [column, listKey]);
  if (values.length === 0) return <dd className="muted">—</dd>;
  return values.map((value, index) => {
    const text = format(value.label);
    const [content, small] = present(column.type, value, text);
    return (
      // biome-ignore lint/suspicious/noArrayIndexKey: values can repeat, and have nothing but their place
      <dd key={index} data-type={column.type}>
        {content}
        {small && small !== text && <small>{small}</small>}
      </dd>
    );
  });
}
