import { expectAccessible } from "./support/axe";
import { expect, test } from "./support/fixtures";
import { parts } from "./support/source";

test.skip(process.platform !== "linux", "Only on Linux can Satchel be cut off from the system’s keychain.");

const dialogOf = (page) => page.getByRole("dialog", { name: /^Sign in to/ });

/** Makes the source want a password, and gives the wrong ones that it is sent. */
function protect(source, password) {
  const refused = [];
  source.answer = (response) => {
    const sent = response.req.headers.authorization;
    if (sent === `Basic ${btoa(`ada:${password}`)}`) {
      return response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify(source.rows));
    }
    if (sent) refused.push(atob(sent.slice("Basic ".length)));
    response.writeHead(401, { "WWW-Authenticate": 'Basic realm="parts"' }).end();
  };
  return refused;
}

async function enterPassword(page, password) {
  await page.getByLabel("Password", { exact: true }).fill(password);
  await page.keyboard.press("Enter");
}

test("a password is refused once, changed by the server, and signed out of", async ({ page, satchel, source }) => {
  const addresses = [];
  page.on("request", (request) => addresses.push(request.url()));
  source.rows = parts(3);
  const refused = protect(source, "first-marker");
  await satchel.submit(source.url);
  await expect(dialogOf(page)).toContainText("User name and password");
  await expect(dialogOf(page)).toContainText("No keychain");
  await page.getByLabel("User name").fill("ada");
  await enterPassword(page, "wrong-marker");
  await expect(dialogOf(page).getByRole("alert")).toBeVisible();
  await expect(page.getByLabel("Password", { exact: true })).toBeEmpty();
  await expectAccessible(page);
  await enterPassword(page, "first-marker");
  await satchel.settled("3 rows");
  expect(refused).toEqual(["ada:wrong-marker"]);

  source.rows = parts(5);
  protect(source, "second-marker");
  await satchel.button("Refresh").click();
  await dialogOf(page).getByRole("button", { name: "Cancel" }).click();
  await expect(satchel.sidebar).toContainText("Sign in again");
  await satchel.search("Part 2");
  await expect(satchel.cell(0, "name")).toHaveText("Part 2");
  await satchel.search("");
  await expectAccessible(page);
  await satchel.button("Sign in again").click();
  await expect(page.getByLabel("User name")).toHaveValue("ada");
  await enterPassword(page, "second-marker");
  await satchel.settled("5 rows");

  await satchel.button("Settings and storage").click();
  const accounts = page.getByRole("region", { name: "Accounts" });
  await expect(accounts).toContainText("ada · User name and password · 1 list");
  await expectAccessible(page);
  const stored = await page.evaluate(() => JSON.stringify([localStorage, sessionStorage, document.cookie]));
  expect([stored, await page.content(), ...addresses].join()).not.toContain("-marker");
  await satchel.button("Sign out and delete local data…").click();
  await satchel.button("Sign out and delete").click();
  await expect(accounts).toContainText("None.");
  await expect(
    page.getByRole("region", { name: "Storage" }).getByRole("button", { name: "Clear all…" }),
  ).toBeDisabled();
  await satchel.button("Delete everything…").click();
  await satchel.button("Delete everything").click();
  await expect(satchel.sidebar).toContainText("None yet");
  await page.keyboard.press("F5");
  await expect(satchel.toast).toContainText("No list is open");
});

test("OpenID Connect signs in through the browser, and offers a code", async ({ page, context, satchel, oidc }) => {
  // The provider's pages import a font from the web.
  await context.route(
    (url) => !["127.0.0.1", "localhost"].includes(url.hostname),
    (route) => route.abort(),
  );
  const openBrowser = async () =>
    (await Promise.all([context.waitForEvent("page"), satchel.button("Open the browser").click()]))[0];
  await page.getByLabel("Address of the list").fill(`${oidc}/parts`);
  await satchel.button("Preview").click();
  await satchel.button("Sign in another way").click();
  await expectAccessible(page);
  await page.getByRole("button", { name: "OpenID Connect" }).click();
  await page.getByLabel("issuer").fill(oidc);
  await page.getByLabel("Client ID").fill("satchel");
  await expectAccessible(page);

  await (await openBrowser()).close();
  await satchel.button("Use a code instead").click();
  await expect(dialogOf(page).locator("code")).toHaveText(/^[A-Z]{4}-[A-Z]{4}$/);
  await expectAccessible(page);
  await satchel.button("Back").click();

  const browser = await openBrowser();
  await browser.locator("[name=login]").fill("ada");
  await browser.locator("[name=password]").fill("any");
  await browser.getByRole("button", { name: "Sign-in" }).click();
  await browser.getByRole("button", { name: "Continue" }).click();
  await expect(page.getByRole("region", { name: "First rows" })).toContainText("Part for ada");
  await satchel.button("Add list").click();
  await satchel.settled("1 row");
});

test("a network setting that cannot work is explained", async ({ page, satchel, scratch }) => {
  await satchel.button("Settings and storage").click();
  await page.getByLabel("CA file").fill(`${scratch}/missing.pem`);
  await satchel.button("Save").click();
  await expect(page.getByRole("region", { name: "Network" }).getByRole("alert")).toContainText("missing.pem");
  await expect(page.getByRole("region", { name: "Encryption" })).toContainText("needs a keychain");
  await expect(page.getByRole("switch", { name: "Encrypt my copies" })).toBeHidden();
  await expectAccessible(page);
});

// No loopback server counts as plain http or as Microsoft, so the back end's answers are played to the page.
test("plain http needs a tick, and a missing approval is explained", async ({ page, satchel, source }) => {
  const signIn = { origin: "http://intranet.example", offers: ["entra"], isPlainHttp: true };
  const problem = { cause: "denied", message: "Satchel needs admin approval: an administrator must allow it." };
  const started = [];
  await page.route("**/api/lists", (route) => route.fulfill({ status: 400, json: { cause: "sign-in", signIn } }));
  await page.route("**/api/sign-ins/1", (route) => route.fulfill({ json: { done: true, problem } }));
  await page.route("**/api/sign-ins", (route) => {
    started.push(route.request().postDataJSON().account);
    return route.fulfill({ json: { id: "1" } });
  });
  await satchel.button("Options…").click();
  await page.getByRole("dialog").getByLabel("Address of the list").fill(source.url);
  await page.keyboard.press("Enter");
  await page.getByLabel("Client ID").fill("our-app");
  await satchel.button("Open the browser").click();
  await page.getByLabel("I trust this network").check();
  await satchel.button("Open the browser").click();
  await expect(satchel.banner("One step for your administrator")).toContainText(problem.message);
  expect(started).toEqual([{ origin: signIn.origin, kind: "entra", clientId: "our-app", allowHttp: true }]);
  await expectAccessible(page);
});
