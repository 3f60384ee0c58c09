// Types words into the search box, a letter at a time, and prints the milliseconds from each key to the frame after its rows.
import { withPage } from "./chromium.js";

const [profile, address, ...words] = process.argv.slice(2);

// The rows are those of a search once their highlights spell it.
function nextPaint(text) {
  window.painted = new Promise((resolve) => {
    let pressedAt;
    addEventListener("keydown", (event) => (pressedAt ??= event.timeStamp), { capture: true, once: true });
    const observer = new MutationObserver(() => {
      const marks = [...document.querySelectorAll(".grid-row mark")];
      if (!marks.some((mark) => mark.textContent.toLowerCase() === text)) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressedAt)));
    });
    observer.observe(document.querySelector(".grid"), { subtree: true, childList: true, characterData: true });
  });
}

const times = await withPage(profile, address, async (page) => {
  const box = page.getByRole("searchbox", { name: "Search this list" });
  const times = [];
  await page.locator(".grid-row").first().waitFor();
  for (const word of words) {
    await box.fill("");
    await page.locator(".grid-row mark").first().waitFor({ state: "detached" });
    await page.waitForTimeout(1000); // so that a word's first key finds any copy running at full speed
    for (let length = 1; length <= word.length; length++) {
      await page.evaluate(nextPaint, word.slice(0, length));
      await page.keyboard.press(word[length - 1]);
      times.push(await page.evaluate(() => window.painted));
      await page.waitForTimeout(100); // the pace of a quick typist
    }
  }
  return times;
});
console.log(...times);
