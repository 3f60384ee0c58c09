import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/fixtures";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("the record shows and copies every field in full, over the grid if need be", async ({ page, satchel, source }) => {
  const note = `${"word ".repeat(500)}end`;
  const lines = '[{"n":9007199254740993,"p":1.10}]';
  source.answerWith(
    200,
    "application/json",
    `[{"id":1,"name":"Pump","site":"${source.url}","lines":${lines},"note":"${note}"}]`,
  );
  await satchel.submit(source.url);
  await satchel.cell(0, "name").click();
  await expect(satchel.record).toContainText(note);
  await expect(satchel.record).toContainText('"n": 9007199254740993, "p": 1.10');
  await expectAccessible(page);
  await satchel.button("Copy note").click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(note);

  const opened = page.waitForRequest("**/api/open");
  await satchel.record.getByRole("link").click();
  expect((await opened).postDataJSON()).toEqual({ url: source.url });

  await page.setViewportSize({ width: 900, height: 600 });
  const [grid, record] = await Promise.all([page.locator(".grid").boundingBox(), satchel.record.boundingBox()]);
  expect(record.x).toBeLessThan(grid.x + grid.width - 200);
});

test("a lookup leads to its row once its list is stored, and system columns can be shown", async ({
  page,
  satchel,
  farm,
}) => {
  await satchel.submit(`${farm.site}/Lists/Parts/AllItems.aspx`);
  await satchel.settled("300 rows");
  await satchel.cell(0, "Title").click();
  const lookup = satchel.record.locator('[data-type="lookup"]').first();
  const supplier = await lookup.innerText();
  await expect(lookup.getByRole("button")).toHaveCount(0);
  await expect(satchel.record).not.toContainText("Version");
  await satchel.button("Columns").click();
  await page.getByRole("checkbox", { name: "Version", exact: true }).check();
  await expect(satchel.record).toContainText("Version");
  await page.keyboard.press("Escape");

  await satchel.button("Add a list").click();
  await satchel.submit(`${farm.site}/Lists/Suppliers/AllItems.aspx`);
  await satchel.settled("4 rows");
  await satchel.sidebar.getByText("Parts").click();
  await lookup.getByRole("button").click();
  await expect(satchel.rowCount).toHaveText("4 rows");
  await expect(satchel.record.getByRole("heading")).toHaveText(supplier);
  await expect(satchel.selectedRow).toContainText(supplier);
});
