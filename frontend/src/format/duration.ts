import { plural } from "./words";

const UNITS = [
  ["d", "day", 86_400],
  ["h", "hour", 3600],
  ["m", "minute", 60],
  ["s", "second", 1],
] as const;

/** The seconds in a duration as the back end writes it, such as "1h30m". */
export function secondsIn(duration: string): number {
  let seconds = 0;
  for (const [, amount, letter] of duration.matchAll(/([\d.]+)(ms|[dhms])/g)) {
    seconds += Number(amount) * (UNITS.find(([unit]) => unit === letter)?.[2] ?? 0.001);
  }
  return seconds;
}

/** "90 minutes" or "1 day": the largest unit that is exact. */
export function spanInWords(seconds: number): string {
  const [, noun, length] = UNITS.find(([, , length]) => seconds >= length && seconds % length === 0) ?? UNITS[3];
  return plural(seconds / length, noun);
}

/** "every 15 minutes" or "every hour". */
export const everyInWords = (seconds: number): string => `every ${spanInWords(seconds).replace(/^1 /, "")}`;
