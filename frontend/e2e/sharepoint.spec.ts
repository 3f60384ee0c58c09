import { expect, test } from "./support/fixtures";

test("a site offers its lists, and a marked one needs the go-ahead", async ({ page, satchel, farm }) => {
  const choice = (title) => page.getByRole("checkbox", { name: title });
  await satchel.submit(farm.site);
  await expect(page.getByRole("dialog", { name: "Operations" })).toContainText("300 items");
  await choice("Parts").check();
  await choice("Salaries").check();
  await satchel.button("Add 2 lists").click();
  await expect(page.getByRole("dialog", { name: "Copy “Salaries” anyway?" })).toBeVisible();
  await page.keyboard.press("Enter");
  await choice("Salaries").uncheck();
  await choice("Suppliers").check();
  await satchel.button("Add 2 lists").click();
  await satchel.settled("300 rows");
  await expect(satchel.sidebar.getByRole("listitem")).toHaveText([/^Parts/, /^Suppliers/]);

  await satchel.button("Add a list").click();
  await satchel.submit(farm.site);
  await expect(choice("Parts Added")).toBeDisabled();
  await satchel.button("Cancel").click();

  await satchel.button("Add a list").click();
  await satchel.submit(`${farm.site}/Lists/Salaries/AllItems.aspx`);
  await satchel.button("Copy anyway").click();
  await satchel.settled("2 rows");

  await satchel.sidebar.getByText("Suppliers").click();
  await satchel.settled("4 rows");
  await farm.control("exclude?list=Suppliers");
  await farm.control("add?list=Suppliers", { Title: "Echo Ltd" });
  await satchel.button("Refresh").click();
  await expect(satchel.sidebar).toContainText("Needs your go-ahead");
  await expect(satchel.rowCount).toHaveText("4 rows");
  await satchel.button("Review…").click();
  await satchel.button("Copy anyway").click();
  await satchel.settled("5 rows");
});

test("every type shows properly, and a refresh counts its changes and sits out a pause", async ({
  page,
  satchel,
  farm,
}) => {
  await satchel.submit(`${farm.site}/Lists/Parts/AllItems.aspx`);
  await satchel.settled("300 rows");
  await expect(satchel.cell(1, "ID")).toHaveText("2");
  await expect(satchel.cell(1, "Unit_x0020_Price")).toHaveText("€1.13");
  await expect(satchel.cell(1, "Discount")).toHaveText("1%");
  await expect(satchel.cell(0, "Owner")).toHaveText("Ada Ray");
  await satchel.cell(0, "Title").click();
  await expect(satchel.record.locator("strong")).toHaveText("M3");
  await expect(satchel.record.getByRole("link", { name: "Spec 1" })).toHaveAttribute("href", /acme.example\/specs\/1$/);

  await farm.control("add", { Title: "Cog" });
  await farm.control("update?id=2", { Title: "Wing nut" });
  await farm.control("delete?id=3");
  await farm.control("delete?id=4");
  await satchel.button("Refresh").click();
  await expect(satchel.toast).toContainText("1 added, 1 changed, 2 removed");
  await expect(satchel.cell(1, "Title")).toHaveText("Wing nut");

  await farm.control("throttle?seconds=50");
  await satchel.button("Refresh").click();
  await expect(page.getByRole("timer")).toHaveText(/^Paused · resumes in 0:[3-5]\d$/);
  await expect(satchel.sidebar).toContainText(/Paused · resumes in 0:[34]\d/);
  await satchel.button("Stop").click();
  await expect(page.getByRole("timer")).toBeHidden();
  await satchel.settled("299 rows");
});

test("columns are chosen when adding, and again in the settings", async ({ page, satchel, farm }) => {
  const titles = page.getByRole("columnheader");
  await page.getByLabel("Address of the list").fill(`${farm.site}/Lists/Parts`);
  await satchel.button("Options…").click();
  await satchel.button("Choose columns").click();
  await satchel.button("Select none").click();
  await page.getByRole("checkbox", { name: "Title", exact: true }).check();
  await page.getByLabel("Filter the columns").fill("price");
  await page.getByRole("checkbox", { name: "Price" }).check();
  await page.getByText("Advanced").click();
  await page.getByLabel("Rows per request").fill("100");
  await page.getByRole("dialog").getByRole("button", { name: "Add list" }).click();
  await satchel.settled("300 rows");
  await expect(titles).toHaveText(["ID", "Title", "Unit Price"]);

  await satchel.choose("List settings");
  await expect(page.getByLabel("Rows per request")).toHaveValue("100");
  await page.getByLabel("Rows per request").fill("9000");
  await satchel.button("Save").click();
  await expect(page.getByRole("alert")).toContainText("5,000");
  await page.getByLabel("Rows per request").fill("");
  await page.getByLabel("Name", { exact: true }).fill("Stock");
  await satchel.button("Choose columns").click();
  await page.getByRole("checkbox", { name: "Unit Price" }).uncheck();
  await page.getByRole("checkbox", { name: "Supplier" }).check();
  await satchel.button("Save").click();
  await expect(titles).toHaveText(["ID", "Title", "Supplier"]);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Stock");
});
