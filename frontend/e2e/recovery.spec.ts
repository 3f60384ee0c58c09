import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/fixtures";
import { parts } from "./support/source";

test("a refresh that removed most rows can be undone", async ({ page, satchel, source, scratch }, info) => {
  source.rows = parts(100);
  await satchel.submit(source.url);
  await satchel.settled("100 rows");
  source.rows = parts(10);
  await satchel.button("Refresh").click();
  await satchel.settled("10 rows");

  // The offer outlasts a restart, even one that has to mend the settings.
  await writeFile(join(scratch, "data", "settings.json"), "{");
  await satchel.restart();
  await satchel.settled("10 rows");
  await expect(satchel.banner("removed more than half")).toContainText("100 rows");
  await expect(satchel.banner("Your settings were restored")).toBeVisible();
  await expectAccessible(page);
  await page.screenshot({ path: info.outputPath("banners.png") });
  await satchel.button("Dismiss").click();

  await satchel.button("Go back to the earlier copy").click();
  await satchel.settled("100 rows");
  await expect(satchel.cell(12, "name")).toHaveText("Part 13");
  await expect(page.locator(".banner")).toHaveText([/Automatic refresh is paused/]);

  await satchel.button("Refresh").click();
  await satchel.button("Keep the new one").click();
  await satchel.settled("10 rows");
  await expect(page.locator(".banner")).toHaveCount(0);
});
