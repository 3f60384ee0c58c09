// The usual browser design: fetch each page, keep it in IndexedDB, and load them all to browse.
// Prints the rows, then the milliseconds to copy, to reopen, and to reopen reading one page only.
import { withPage } from "./chromium.js";

const [profile, address] = process.argv.slice(2);

async function act(step) {
  const done = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = request.oncomplete = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });
  const start = performance.now();
  const opening = indexedDB.open("list");
  opening.onupgradeneeded = () => opening.result.createObjectStore("pages", { autoIncrement: true });
  const database = await done(opening);
  let rows = 0;
  if (step === "copy") {
    for (let next = "/parts"; next; ) {
      const response = await fetch(next);
      const page = await response.json();
      const transaction = database.transaction("pages", "readwrite");
      transaction.objectStore("pages").add(page);
      await done(transaction);
      next = response.headers.get("Link")?.match(/<(.*)>/)?.[1];
    }
  } else {
    const pages = database.transaction("pages").objectStore("pages");
    rows = (await done(pages.getAll(null, step === "peek" ? 1 : undefined))).flat().length;
  }
  return { rows, took: performance.now() - start };
}

const results = [];
for (const step of ["copy", "load", "peek"])
  results.push(await withPage(profile, address, (page) => page.evaluate(act, step)));
console.log(results[1].rows, ...results.map(({ took }) => took));
