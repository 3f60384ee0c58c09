import { api } from "../api/calls";
import { queryClient } from "../api/client";
import type { Overview } from "../api/types";
import { stretchQuery } from "../features/grid/stretchQuery";
import { specOf, viewAt } from "../features/list/place";
import { columnsQuery, placeQuery } from "../features/list/queries";

// Long enough for the screen to take the answers over. It then holds them for as long as it shows them.
const KEPT = { gcTime: 2000 };

/** What the first screen needs, as far as it has come. The screen asks again for whatever fails or is late. */
export const ahead: { overview?: Overview } = {};

/** Reads the lists and the rows that were last on show, while the rest of the page's script is loading. */
export async function readAhead(): Promise<void> {
  const overview = await api.overview(undefined);
  ahead.overview = overview;
  const list = overview.lists.find(({ id }) => id === overview.lastOpened) ?? overview.lists[0];
  if (!list) return;
  const columns = queryClient.prefetchQuery({ ...columnsQuery(list), ...KEPT });
  const view = viewAt(await queryClient.fetchQuery({ ...placeQuery(list.id), ...KEPT }));
  if (list.rows > 0)
    await queryClient.prefetchQuery({ ...stretchQuery(list, specOf(view), view.topLine ?? 0), ...KEPT });
  await columns;
}
