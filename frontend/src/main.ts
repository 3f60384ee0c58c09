import "@fontsource-variable/inter";
import "./styles/tokens.css";
import "./styles/base.css";
import { readAhead } from "./app/readAhead";

// One frame with the rows and the right font comes sooner than several without. What is slower is not waited for.
const PATIENCE_MS = 150;

const briefly = <T>(awaited: Promise<T>) =>
  Promise.race([awaited.catch(() => undefined), new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS))]);

async function start() {
  const font = document.fonts.load('13px "Inter Variable"');
  // The back end finds the rows while the rest of the script is being compiled.
  const ahead = await briefly(readAhead());
  const { show } = await import("./app/show");
  await briefly(Promise.all([font, ahead?.rows]));
  await show(ahead?.overview);
}

void start();
