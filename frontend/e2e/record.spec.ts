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
