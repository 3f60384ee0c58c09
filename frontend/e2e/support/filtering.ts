import { test as base, expect } from "./fixtures";
import { openList } from "./stock";

const daysAgo = (days: number) => new Date(Date.now() - days * 86_400_000).toLocaleDateString("sv");

/** Row n costs 10n and was due n - 1 days ago. */
export const stock = Array.from({ length: 120 }, (_, index) => ({
  id: index + 1,
  name: `${index % 4 ? "Valve" : "Pump"} ${index + 1}`,
  status: ["Open", "Blocked", "Closed"][index % 3],
  depot: index < 110 ? `Depot ${index % 10}` : null,
  price: 10 * (index + 1),
  due: daysAgo(index),
  urgent: index < 30,
}));

/** Starts with the stock copied and open. */
export const test = base.extend({
  async satchel({ satchel, source }, use) {
    await openList(satchel, source, stock);
    await use(satchel);
  },
});

export const chips = (page) => page.locator(".chip");
export const facet = (page, title) => page.getByRole("group", { name: title, exact: true });

export async function startFilter(page, column, condition?) {
  await page.getByRole("button", { name: "Filter", exact: true }).click();
  await page.getByLabel("Find a column").fill(column);
  await page.keyboard.press("Enter");
  if (condition) await page.getByLabel("Condition").selectOption({ label: condition });
  return page.getByRole("dialog", { name: "Add a filter" });
}

export { expect };
