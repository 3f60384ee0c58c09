import { chromium } from "@playwright/test";
import { launchOptions } from "../e2e/support/chromium.js";

/** Runs `work` on a page of a Chromium that keeps its storage in `profile`. */
export async function withPage(profile, address, work) {
  const context = await chromium.launchPersistentContext(profile, {
    ...launchOptions(),
    viewport: { width: 1400, height: 860 },
    locale: "en-GB",
  });
  try {
    const page = await context.newPage();
    await page.goto(address);
    return await work(page);
  } finally {
    await context.close();
  }
}
