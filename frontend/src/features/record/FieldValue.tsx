import { type ReactNode, useMemo } from "react";
import type { Column, Field, Status, Value } from "../../api/types";
import { cellFormat } from "../../format/cells";
import { indentJson } from "../../format/json";
import { Highlighted } from "../../ui/Highlighted";
import { FileValue } from "../files/FileValue";
import { fileOf } from "../files/listed";
import { Link } from "./Link";
import { Lookup } from "./Lookup";
import { RichText } from "./RichText";

/** A value as its type shows it, and a smaller line to go under it. */
function present(listId: string, column: Column, { label, detail }: Value, text: string): [ReactNode, string?] {
  const marked = <Highlighted text={text} stored={label} />;
  const link = <Link address={detail ?? label}>{text ? marked : detail}</Link>;
  switch (column.type) {
    case "rich-text":
      return [detail ? <RichText key="html" html={detail} /> : marked];
    case "json":
      return [<Highlighted key="json" text={indentJson(text)} />];
    case "link":
      return [link, label && detail];
    case "file":
    case "image": {
      const file = fileOf(column, { label, detail });
      return [file ? <FileValue key={file.address} file={file} /> : marked];
    }
    case "lookup":
      return [
        <Lookup key="lookup" listId={listId} column={column} rowKey={detail}>
          {text ? marked : `Item ${detail}`}
        </Lookup>,
      ];
    case "instant":
      // As the source wrote it, seconds and zone included.
      return [marked, label];
    default:
      return [marked, detail];
  }
}

/** A field's values in full. */
export function FieldValue({ field: { column, values }, list }: { field: Field; list: Status }) {
  const format = useMemo(() => cellFormat(column, list.key), [column, list.key]);
  if (values.length === 0) return <dd className="muted">—</dd>;
  return values.map((value, index) => {
    const text = format(value.label);
    const [content, small] = present(list.id, column, value, text);
    return (
      // biome-ignore lint/suspicious/noArrayIndexKey: values can repeat, and have nothing but their place
      <dd key={index} data-type={column.type}>
        {content}
        {small && small !== text && <small>{small}</small>}
      </dd>
    );
  });
}
