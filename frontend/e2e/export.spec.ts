import { readFile } from "node:fs/promises";
import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/fixtures";
import { parts } from "./support/source";

async function exportAs(page, format) {
  await page.getByRole("radio", { name: format }).check();
  const download = page.waitForEvent("download");
  await page.getByRole("dialog").getByRole("button", { name: "Export" }).click();
  return download;
}

test("the rows and columns on show are downloaded in their order", async ({ page, satchel, source }) => {
  source.rows = [
    { id: 1, name: "Zürich bolt", note: "=1+1", secret: "x" },
    { id: 2, name: "Washer", note: "", secret: "y" },
    { id: 3, name: "Anchor bolt", note: "a, b", secret: "z" },
  ];
  await satchel.submit(source.url);
  await satchel.settled("3 rows");
  await satchel.header("secret").click({ button: "right" });
  await page.getByRole("menuitem", { name: "Hide" }).click();
  await satchel.header("name").click();
  await satchel.search("bolt");
  await expect(satchel.rowCount).toContainText("2 ");

  await page.keyboard.press("Control+e");
  await expect(page.getByRole("dialog")).toContainText("2 rows and 3 columns");
  await expectAccessible(page);
  const file = await exportAs(page, "CSV");
  expect(file.suggestedFilename()).toMatch(/^parts\.csv$/i);
  expect(await readFile(await file.path(), "utf8")).toBe(
    `\uFEFFid,name,note\n3,Anchor bolt,"a, b"\n1,Zürich bolt,'=1+1\n`,
  );
  await expect(satchel.toast).toContainText("Exported 2 rows");
  await expect(page.getByRole("dialog")).toBeHidden();
});

test("a cell too long for Excel fails the download and says why", async ({ page, satchel, source }) => {
  // Text that does not compress, so that the download is well under way when the last row is met.
  const rows = parts(9000).map((part) => ({ ...part, name: crypto.randomUUID() + crypto.randomUUID() }));
  source.rows = [...rows, { id: 9001, name: "long ".repeat(8000) }];
  await satchel.submit(source.url);
  await satchel.settled("9,001 rows");
  await satchel.button("Export").click();

  const broken = await exportAs(page, "Excel workbook");
  expect(await broken.failure()).not.toBeNull();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText(/Nothing was saved.*32,767.*row 9,001/);
  await expectAccessible(page);

  const whole = await exportAs(page, "JSON Lines");
  const lines = (await readFile(await whole.path(), "utf8")).trimEnd().split("\n");
  expect(lines.map((line) => JSON.parse(line))).toEqual(source.rows);
});
