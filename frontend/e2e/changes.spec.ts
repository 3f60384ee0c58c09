import { readFile } from "node:fs/promises";
import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/fixtures";

const part = (id, name, status, price) => ({ id, name, status, price });
const before = [part(1, "Pump seal kit", "Open", 9655), part(2, "Valve", "Open", 20), part(3, "Hose", "Shipped", 30)];
const after = [part(1, "Pump seal kit", "Blocked", 9700), before[2], part(4, "Gasket", "Open", 5)];

async function copyThenChange({ satchel, source }) {
  source.rows = before;
  await satchel.submit(source.url);
  await satchel.settled("3 rows");
  await expect(satchel.button("Changes")).toBeVisible();
  source.rows = after;
  await satchel.button("Refresh").click();
  await expect(satchel.button("3 changes")).toBeVisible();
}

test("changes stay marked until they have been looked at", async ({ page, satchel, source }) => {
  await copyThenChange({ satchel, source });
  await satchel.restart();
  const marks = page.locator(".row-mark");
  await expect(satchel.row(0).getByRole("img", { name: "Changed" })).toBeVisible();
  await expect(satchel.row(2).getByRole("img", { name: "Added" })).toBeVisible();
  await expect(marks).toHaveCount(2);
  await satchel.cell(0, "name").click();
  await expect(satchel.record).toContainText("Changed in the refresh at");
  await expect(satchel.record).toContainText("Open → Blocked");
  await expect(satchel.record).toContainText("9,655 → 9,700");
  await expectAccessible(page);

  const badge = satchel.sidebar.getByRole("img", { name: "3 new changes" });
  await expect(badge).toBeVisible();
  await satchel.button("3 changes").click();
  await expect(satchel.rowCount).toHaveText("3 changes");
  await expect(badge).toHaveCount(0);
  await satchel.button("Back to the list").click();
  await expect(satchel.button("3 changes")).toBeFocused();
  await expect(marks).toHaveCount(2);
  await satchel.button("3 changes").click();
  await expect(satchel.rowCount).toHaveText("3 changes");
  await satchel.sidebar.locator(".sidebar-name").click();
  await expect(satchel.rowCount).toHaveText("3 rows");

  await satchel.restart();
  await satchel.button("Changes").click();
  await expect(satchel.rowCount).toHaveText("3 changes");
  await satchel.button("Since you last looked").click();
  await expect(page.getByText("Nothing new since you last looked")).toBeVisible();
  await expectAccessible(page);

  source.rows = [part(1, "Pump seal kit", "Closed", 9700), ...after.slice(1)];
  await satchel.button("Refresh").click();
  await expect(satchel.rowCount).toHaveText("1 change");
  await satchel.button("Clear the marks").click();
  await expect(satchel.rowCount).toHaveText("3 rows");
  await expect(satchel.button("Changes")).toBeVisible();
  await expect(marks).toHaveCount(0);
});

test("the changes are searched, exported and followed like a list", async ({ page, satchel, source }) => {
  await copyThenChange({ satchel, source });
  await satchel.button("3 changes").click();
  await expect(satchel.row(1)).toContainText(/Changed.*Pump seal kit.*status: Open → Blocked/);
  await satchel.cell(0, "satchel:change").click();
  await expect(satchel.record.getByRole("heading")).toHaveText("Valve");
  await expect(satchel.record).toContainText("These were its last values");
  await expect(satchel.button("Show in the list")).toHaveCount(0);
  await satchel.cell(1, "satchel:change").click();
  await expect(satchel.record).toContainText("Open → Blocked");
  await expectAccessible(page);

  await satchel.search("seal");
  await expect(satchel.rowCount).toHaveText("1 of 3 changes");
  await satchel.button("Export").click();
  await page.getByRole("radio", { name: /CSV/ }).check();
  const download = page.waitForEvent("download");
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /^Export/ })
    .click();
  const lines = (await readFile(await (await download).path(), "utf8")).trim().split("\n");
  expect(lines).toEqual([expect.stringContaining("What changed"), expect.stringContaining("status: Open → Blocked")]);

  await satchel.button("Show in the list").click();
  await expect(satchel.rowCount).toHaveText("3 rows");
  await expect(satchel.selectedRow).toContainText("Pump seal kit");

  source.answerWith(404, "text/plain", "gone");
  await satchel.button("Refresh").click();
  await page.getByRole("button", { name: "Settings and storage" }).click();
  const refreshes = page.getByRole("table", { name: "Refreshes" }).getByRole("row");
  await expect(refreshes.nth(1)).toContainText("Failed");
  await expect(refreshes.nth(2)).toContainText("1 added, 1 changed, 1 removed");
  await refreshes.last().scrollIntoViewIfNeeded();
  await expectAccessible(page);
});

test("a refresh too big to list says so", async ({ satchel, source }) => {
  source.rows = before;
  await satchel.submit(source.url);
  await satchel.settled("3 rows");
  source.rows = Array.from({ length: 20_100 }, (_, id) => part(id + 1, "Bolt", "Open", id));
  await satchel.button("Refresh").click();
  await satchel.button("20,100 changes").click();
  await expect(satchel.banner("20,000 of these 20,100 changes are listed")).toBeVisible();
  await expect(satchel.rowCount).toHaveText("20,000 changes");
});
