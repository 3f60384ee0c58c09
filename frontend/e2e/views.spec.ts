import { expectAccessible } from "./support/axe";
import { chips, expect, facet, test } from "./support/filtering";

test("a view is saved, updated, renamed and deleted", async ({ page, satchel }) => {
  const act = async (item) => {
    await page.getByRole("button", { name: /^View: / }).click();
    await page.getByRole("menuitem", { name: item }).click();
  };
  await facet(page, "status").getByRole("checkbox", { name: "Open" }).check();
  await page.keyboard.press("Control+s");
  await satchel.button("Save").click();
  await expect(page.getByRole("dialog").getByRole("alert")).toContainText("name");
  await page.getByRole("dialog").getByLabel("Name").fill("Still open");
  await page.keyboard.press("Enter");
  await expect(satchel.button("View: Still open")).toBeVisible();
  await expect(satchel.button("Still open")).toHaveAttribute("aria-current", "true");

  await satchel.search("pump");
  await expect(satchel.button("View: Still open, edited")).toBeVisible();
  await expectAccessible(page);
  await act("Update this view");
  await expect(satchel.button("View: Still open")).toBeVisible();
  await satchel.search("valve");
  await act("Rename…");
  await page.getByRole("dialog").getByLabel("Name").fill("Open pumps");
  await page.keyboard.press("Enter");

  await satchel.sidebar.getByRole("button", { name: /^parts/i }).click();
  await expect(satchel.rowCount).toHaveText("120 rows");
  await satchel.restart();
  await satchel.button("Open pumps").click();
  await expect(satchel.rowCount).toHaveText("10 of 120 rows");
  await act("Delete…");
  await satchel.button("Delete view").click();
  await expect(satchel.button("Save view")).toBeVisible();
  await expect(satchel.sidebar).not.toContainText("Open pumps");
});

test("a list reopens as it was left, also after a restart", async ({ page, satchel, source }) => {
  await satchel.search("valve");
  await facet(page, "urgent").getByRole("checkbox", { name: "No" }).check();
  await satchel.button("Summary").click();
  await expect(satchel.rowCount).toHaveText("68 of 120 rows");
  await satchel.scroll(1200);
  await expect(satchel.row(50)).toBeInViewport();
  await satchel.cell(50, "name").click();
  const name = await satchel.cell(50, "name").innerText();
  const isAsLeft = async () => {
    await expect(chips(page)).toHaveText(["urgent is No"]);
    await expect(satchel.rowCount).toHaveText("68 of 120 rows");
    await expect(satchel.record).toContainText(name);
    await expect(satchel.row(50)).toBeInViewport();
    await expect(facet(page, "urgent")).toBeHidden();
  };

  await satchel.button("Add a list").click();
  await satchel.submit(`${source.origin}/others`);
  await satchel.settled("120 rows");
  await satchel.sidebar.getByRole("button", { name: /^parts/i }).click();
  await isAsLeft();
  await satchel.restart();
  await isAsLeft();

  await satchel.search("pump");
  await page.reload();
  await expect(satchel.rowCount).toHaveText("22 of 120 rows");
});

test("a source's views open but cannot be changed", async ({ page, satchel, farm }) => {
  await satchel.button("Add a list").click();
  await satchel.submit(`${farm.site}/Lists/Parts/AllItems.aspx`);
  await satchel.settled("300 rows");
  const views = page.getByRole("group", { name: "Views of Parts" });
  await views.getByRole("button").last().click();
  await expect(satchel.rowCount).toHaveText(/ of 300 rows/);
  await page.getByRole("button", { name: /^View: / }).click();
  await expect(page.getByRole("menuitem", { name: "Save as a new view…" })).toBeVisible();
  await expect(page.getByRole("menuitem", { name: /Update|Rename|Delete/ })).toHaveCount(0);
});

test("a skipped view is named with its reason, and cannot be opened", async ({ page, satchel }) => {
  const skipped = {
    id: "s",
    name: "My items",
    spec: {},
    layout: {},
    fromSource: true,
    skipped: "It depends on who asks.",
  };
  await page.route("**/api/overview*", async (route) => {
    if (route.request().url().includes("after")) return;
    const json = await (await route.fetch()).json();
    json.lists[0].views = [skipped];
    await route.fulfill({ json });
  });
  await page.reload();
  await satchel.sidebar.getByText("1 view skipped").click();
  await expect(satchel.sidebar.getByText("My items It depends on who asks.")).toBeVisible();
  await expect(satchel.button("My items")).toBeHidden();
  await expectAccessible(page);
});
