import "@fontsource-variable/inter";
import "./styles/tokens.css";
import "./styles/base.css";
import { ahead, readAhead } from "./app/readAhead";

// One frame with the rows and the right font comes sooner than several without. A slow search is not waited for.
const PATIENCE_MS = 150;

const ready = Promise.allSettled([readAhead(), document.fonts.load('13px "Inter Variable"')]);
void import("./app/show").then(async ({ show }) => {
  await Promise.race([ready, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
  await show(ahead.overview);
});
