import type { Satchel } from "./satchel";
import { parts, type Source } from "./source";

/** Parts with something to group by, to add up and not to add up. */
export const stock = (count: number, from = 1) =>
  parts(count, from).map((part) => ({
    ...part,
    status: ["Open", "Blocked", "Shipped"][part.id % 3],
    depot: ["Zürich", "Leeds"][part.id % 2],
    price: part.id * 100,
    year: 2020,
  }));

/** Adds the source's list with these rows, and waits for its copy. */
export async function openList(satchel: Satchel, source: Source, rows: object[]) {
  source.rows = rows;
  await satchel.submit(source.url);
  await satchel.settled(`${rows.length} rows`);
}
