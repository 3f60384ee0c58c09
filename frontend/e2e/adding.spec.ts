import { expect, test } from "./support/fixtures";
import { PAGE_SIZE, parts } from "./support/source";

test("a bad address gets a sentence that names the cause, and adds nothing", async ({ page, satchel, source }) => {
  const refused = async (address, sentence) => {
    await satchel.submit(address);
    await expect(page.getByRole("alert")).toContainText(sentence);
  };
  await refused("my list of parts", /address/i);
  source.answerWith(404, "text/plain", "no");
  await refused(`${source.origin}/missing`, /404|nothing|not found/i);
  source.answerWith(200, "text/html", "<!doctype html><html><body>Welcome</body></html>");
  await refused(`${source.origin}/page`, /web page/i);
  source.answerWith(200, "application/json", '[{"id":1},{"id":oops}]');
  await refused(`${source.origin}/broken`, /JSON/);
  await expect(satchel.sidebar).toBeHidden();

  source.answer = undefined;
  source.rows = parts(3);
  await satchel.submit(source.url);
  await satchel.settled("3 rows");
});

test("a first copy shows as it arrives, keeps its place, and can be stopped and resumed", async ({
  page,
  satchel,
  source,
}) => {
  source.rows = parts(6 * PAGE_SIZE);
  source.allowUpTo(1);
  await satchel.submit(source.url);
  await expect(satchel.rowCount).toHaveText("500 rows so far");
  await expect(satchel.sidebar).toContainText("Copying 500 of 3,000");
  await satchel.scroll(32 * 300);
  await expect(satchel.cell(305, "name")).toHaveText("Part 306");

  source.allowUpTo(3);
  await expect(satchel.rowCount).toHaveText("1,500 rows so far");
  await expect(satchel.row(305)).toBeInViewport();
  await satchel.button("Stop").click();
  await expect(satchel.banner("incomplete")).toContainText("1,500 rows");

  source.asked = [];
  source.allowUpTo(6);
  await expect(page.locator(".list-footer")).toContainText("Refreshing is paused");
  await satchel.button("Resume").click();
  await satchel.settled("3,000 rows");
  expect(source.asked[0]).toBe(4);
  await expect(satchel.banner("incomplete")).toBeHidden();
});

test("the list that was open last opens after a restart", async ({ page, satchel, source }) => {
  source.rows = parts(3);
  await satchel.submit(source.url);
  await satchel.settled("3 rows");
  await satchel.button("Add a list").click();
  await page.getByLabel("Name (optional)").fill("Tools");
  await satchel.submit(`${source.origin}/tools`);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Tools");

  await satchel.stop();
  await expect(page.getByText("Satchel is no longer running")).toBeVisible();
  await satchel.start();
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Tools");
});

test("clearing keeps the list, removing does not, and both ask first", async ({ page, satchel, source }) => {
  source.rows = parts(3);
  await satchel.submit(source.url);
  await satchel.settled("3 rows");

  await satchel.choose("Remove list");
  await satchel.button("Cancel").click();
  await satchel.choose("Clear copy");
  await satchel.button("Clear copy").click();
  await expect(satchel.sidebar).toContainText("No copy yet");
  await satchel.button("Copy now").click();
  await satchel.settled("3 rows");

  await page.evaluate(() => window.dispatchEvent(new CustomEvent("satchel:command", { detail: "remove" })));
  await satchel.button("Remove list").click();
  await expect(page.getByText("Take your lists with you")).toBeVisible();
  await satchel.restart();
  await expect(page.getByText("Take your lists with you")).toBeVisible();
});
