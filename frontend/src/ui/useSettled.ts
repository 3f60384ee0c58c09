import { useEffect, useState } from "react";

// Longer than the gap between a typist's keys.
const PAUSE_MS = 400;

/** Follows a value, but only once it has stopped changing for a moment. */
export function useSettled<T>(value: T, atFirst = value): T {
  const [settled, settle] = useState(atFirst);
  useEffect(() => {
    const timer = setTimeout(() => settle(value), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
