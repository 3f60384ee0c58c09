import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base, expect } from "@playwright/test";
import { Farm } from "./farm";
import { Served } from "./processes";
import { Satchel } from "./satchel";
import { Source } from "./source";

/** The real json-server. It comes back on the same port after a stop. */
type JsonServer = { start(database: object): Promise<string>; stop(): Promise<void> };

type Fixtures = { scratch: string; satchel: Satchel; source: Source; farm: Farm; jsonServer: JsonServer; oidc: string };

export const test = base.extend<Fixtures>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  async scratch({}, use) {
    const folder = await mkdtemp(join(tmpdir(), "satchel-"));
    await use(folder);
    await rm(folder, { recursive: true });
  },

  // Every test also fails on an uncaught error or a breach of the content policy.
  async satchel({ page, scratch }, use) {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => {
      if (/Content.Security.Policy/i.test(message.text())) faults.push(message.text());
    });
    const satchel = new Satchel(page, join(scratch, "data"));
    try {
      await satchel.start();
      await use(satchel);
    } finally {
      await satchel.stop();
    }
    expect(faults).toEqual([]);
  },

  // biome-ignore lint/correctness/noEmptyPattern: as above
  async source({}, use) {
    const source = new Source();
    await source.start();
    await use(source);
    source.stop();
  },

  async farm({ scratch }, use) {
    const farm = new Farm();
    await farm.start(scratch);
    await use(farm);
    await farm.stop();
  },

  // biome-ignore lint/correctness/noEmptyPattern: as above
  async oidc({}, use) {
    const served = new Served();
    await use(await served.start(process.execPath, [join(import.meta.dirname, "oidc-server.mjs")]));
    await served.stop();
  },

  async jsonServer({ scratch }, use) {
    const served = new Served();
    const file = join(scratch, "db.json");
    let port = "0";
    await use({
      async start(database) {
        await writeFile(file, JSON.stringify(database));
        const origin = await served.start(process.execPath, [join(import.meta.dirname, "json-server.cjs"), file, port]);
        port = new URL(origin).port;
        return origin;
      },
      stop: () => served.stop(),
    });
    await served.stop();
  },
});

export { expect };
