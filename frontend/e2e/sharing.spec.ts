import { readFile, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { join } from "node:path";
import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/filtering";

test("a set-up is exported, and imported only as far as the person agrees", async ({ page, satchel, scratch }) => {
  const dialog = page.getByRole("dialog");
  const choose = async (content) => {
    const chooser = page.waitForEvent("filechooser");
    await satchel.button("Import a set-up…").click();
    await (await chooser).setFiles({ name: "team.json", mimeType: "application/json", buffer: Buffer.from(content) });
  };
  await page.keyboard.press("Control+,");
  await satchel.button("About Satchel").click();
  await expect(dialog).toContainText(/Satchel \d+\.\d+\.\d+/);
  await expect(dialog).toContainText(join(scratch, "data"));
  await expectAccessible(page);
  await satchel.button("Close").click();

  await satchel.button("Export a set-up…").click();
  await expectAccessible(page);
  const download = page.waitForEvent("download");
  await dialog.getByRole("button", { name: "Export" }).click();
  const exported = await readFile(await (await download).path(), "utf8");
  await choose(exported);
  await expect(dialog).toContainText("You have all of this already");
  await satchel.button("Close").click();
  await choose(exported.slice(0, -20));
  await expect(satchel.toast).toContainText("Nothing was imported. The file is damaged");

  let requests = 0;
  const server = createServer((_, response) => {
    requests++;
    response.setHeader("Content-Type", "application/json").end('[{"id":1}]');
  });
  await new Promise((listening) => server.unref().listen(0, "127.0.0.1", listening));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const setup = JSON.parse(exported);
  const [{ name }] = setup.lists;
  const file = join(scratch, "prices.csv");
  await writeFile(file, "id,price\n1,5\n");
  setup.lists = [
    { name, kind: "json", url: `${origin}/parts`, views: [{ name: "Everything" }] },
    { name: "Prices", kind: "file", url: file, options: { format: "csv" } },
  ];
  await choose(`\uFEFF${JSON.stringify(setup)}`);
  await expect(dialog.getByRole("region", { name: "Satchel will contact" })).toContainText(origin);
  await expect(dialog).toContainText("Left out");
  await expectAccessible(page);
  await dialog.getByRole("checkbox", { name: /Read the file/ }).click();
  await expect(dialog).not.toContainText("Left out");
  expect(requests).toBe(0);
  await satchel.button("Import").click();
  await satchel.sidebar.getByRole("button", { name: new RegExp(`^${name} 2`) }).click();
  await satchel.settled("1 row");
  await satchel.sidebar.getByRole("button", { name: /^Prices/ }).click();
  await expect(satchel.cell(0, "price")).toHaveText("5");
  server.close();
});
