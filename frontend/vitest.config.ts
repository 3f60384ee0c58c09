import { defineConfig } from "vitest/config";

export default defineConfig({
  // West of Greenwich, where a plain date read as midnight UTC would slip back a day.
  test: { include: ["src/**/*.test.ts"], env: { TZ: "America/Los_Angeles" } },
});
