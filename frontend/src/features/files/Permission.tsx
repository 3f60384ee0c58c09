import { useQueries } from "@tanstack/react-query";
import { ShieldQuestion } from "lucide-react";
import { useState } from "react";
import type { Page } from "../../api/types";
import { useAction } from "../../app/useAction";
import { Banner } from "../../ui/Banner";
import { Button } from "../../ui/Button";
import { visibleColumns } from "../columns/layout";
import { useView } from "../list/view";
import { allowOrigin, statusQuery } from "./calls";
import { filesIn, holdsFiles, hostOf, type ListedFile } from "./listed";

export function AllowButton({ listId, column, origin }: { listId: string; column: string; origin: string }) {
  const allow = useAction(`${hostOf(origin)} was not allowed`, () => allowOrigin(listId, column, origin, true));
  return (
    <Button aria-label={`Allow ${hostOf(origin)}`} busy={allow.isPending} onClick={() => allow.mutate()}>
      Allow
    </Button>
  );
}

const siteOf = ({ column, address }: ListedFile) => `${column} ${hostOf(address)}`;

/** Asks, one site at a time, before the files of these rows are fetched from anywhere but the list's own. */
export function PermissionBanner({ listId, page }: { listId: string; page: Page }) {
  const { view } = useView();
  const [putOff, setPutOff] = useState<string[]>([]);
  const columns = visibleColumns(page.columns, view.layout).filter(holdsFiles);
  const bySite = new Map(page.rows.flatMap((row) => filesIn(page, row, columns)).map((file) => [siteOf(file), file]));
  const samples = [...bySite.values()];
  const asking = samples.filter((file) => !putOff.includes(siteOf(file)));
  const answers = useQueries({ queries: asking.map((file) => statusQuery(listId, file)) });
  const first = answers.findIndex(({ data }) => data?.state === "needs-permission");
  const origin = answers[first]?.data?.origin;
  const column = columns.find(({ id }) => id === asking[first]?.column);
  if (!origin || !column) return null;
  return (
    <Banner
      tone="info"
      icon={ShieldQuestion}
      title={`${column.type === "image" ? "Pictures" : "Files"} in “${column.title}” come from ${hostOf(origin)}.`}
      action={
        <div className="banner-choices">
          <AllowButton listId={listId} column={column.id} origin={origin} />
          <Button onClick={() => setPutOff([...putOff, ...samples.map(siteOf)])}>Not now</Button>
        </div>
      }
    >
      Allow Satchel to download them? That site will see the requests, but never your sign-in.
    </Banner>
  );
}
