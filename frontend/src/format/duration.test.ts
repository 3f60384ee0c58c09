import { expect, test } from "vitest";
import { everyInWords, secondsIn } from "./duration";

test.each([
  ["15m", "every 15 minutes"],
  ["1h0m0s", "every hour"],
  ["1h30m", "every 90 minutes"],
  ["1.5h", "every 90 minutes"],
  ["168h", "every 7 days"],
  ["1d", "every day"],
  ["45s", "every 45 seconds"],
])("%s is %s", (duration, words) => expect(everyInWords(secondsIn(duration))).toBe(words));
