import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/fixtures";
import { parts } from "./support/source";

test("the shortcut sheet opens by key and by menu, but not on a typed question mark", async ({
  page,
  satchel,
  source,
}) => {
  source.rows = parts(3);
  await satchel.submit(source.url);
  await satchel.settled("3 rows");
  const sheet = page.getByRole("dialog", { name: "Keyboard shortcuts" });

  await page.keyboard.press("?");
  await expect(sheet).toContainText("Find in all lists");
  await expectAccessible(page);
  await page.keyboard.press("Escape");

  const search = page.getByRole("searchbox");
  await search.pressSequentially("why?");
  await expect(search).toHaveValue("why?");
  await expect(sheet).toBeHidden();
  await page.keyboard.press("F1");
  await expectAccessible(page);
  await sheet.getByRole("button", { name: "Close" }).click();
  await expect(search).toBeFocused();

  await satchel.choose("Keyboard shortcuts");
  await expect(sheet).toBeVisible();
});
