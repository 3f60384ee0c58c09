import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { http, unwrap } from "../../api/client";
import type { Status } from "../../api/types";
import { count, plural, size } from "../../format/words";
import { Button } from "../../ui/Button";
import { FormError } from "../../ui/Field";
import { Pill } from "../../ui/Pill";
import { Confirmation, clearing, type Deletion } from "../list/Confirmation";
import { FileBudget } from "./FileBudget";
import { Section } from "./Section";

const CLEARING_ALL: Deletion = {
  question: "Clear every copy?",
  effect:
    "All rows, their files and their history of changes are deleted from this computer. Your lists, views and settings stay, and you can copy each list again when its source answers.",
  button: "Clear all copies",
  failure: "The copies were not cleared",
  run: () => unwrap(http.POST("/api/storage/clear")),
};

const sizeIfAny = (bytes: number) => (bytes > 0 ? size(bytes) : <span className="muted">–</span>);

export function StorageSection({ lists }: { lists: Status[] }) {
  const [asking, ask] = useState<Deletion>();
  const { data, error, refetch } = useQuery({
    // A running copy is measured when it ends, not at each of its pages.
    queryKey: [
      "storage",
      lists.map(({ id, state, revision, filesProgress }) => [
        id,
        state === "refreshing" || revision,
        filesProgress?.running,
      ]),
    ],
    queryFn: () => unwrap(http.GET("/api/storage")),
    placeholderData: keepPreviousData,
  });
  const close = () => {
    ask(undefined);
    void refetch();
  };
  const hasCopy = (id: string) => lists.some((list) => list.id === id && (list.rows > 0 || list.complete));
  return (
    <Section
      title="Storage"
      lead={data ? `Satchel uses ${size(data.bytesOnDisk)} on this computer.` : "Measuring…"}
      action={
        <Button disabled={!lists.some(({ id }) => hasCopy(id))} onClick={() => ask(CLEARING_ALL)}>
          Clear all…
        </Button>
      }
    >
      <FormError message={error?.message} />
      {data && data.lists.length > 0 && (
        <table className="storage">
          <thead>
            <tr>
              <th>List</th>
              <th>Rows</th>
              <th>Copy</th>
              <th>History</th>
              <th>Files</th>
              <td />
            </tr>
          </thead>
          <tbody>
            {data.lists.map((list) => (
              <tr key={list.id}>
                <th scope="row">
                  {list.name} {list.sessionOnly && <Pill>In memory</Pill>}
                </th>
                <td>{count(list.rows)}</td>
                <td>{sizeIfAny(list.bytes)}</td>
                <td>{sizeIfAny(list.historyBytes)}</td>
                <td title={plural(list.files, "file")}>{sizeIfAny(list.fileBytes)}</td>
                <td>
                  <Button
                    aria-label={`Clear ${list.name}`}
                    disabled={!hasCopy(list.id)}
                    onClick={() => ask(clearing(list))}
                  >
                    Clear…
                  </Button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {data && <FileBudget storage={data} onChanged={refetch} />}
      {data && (
        <p className="storage-folder muted">
          Folder: <code>{data.dir}</code>
        </p>
      )}
      {asking && <Confirmation deletion={asking} onClose={close} />}
    </Section>
  );
}
