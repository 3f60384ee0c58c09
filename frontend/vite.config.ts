import react from "@vitejs/plugin-react";
import { defineConfig, type Plugin } from "vite";

// A build empties dist, but Go's embed needs a tracked file there.
const keepDist: Plugin = {
  name: "keep-dist",
  generateBundle() {
    this.emitFile({ type: "asset", fileName: ".gitkeep", source: "" });
  },
};

export default defineConfig({
  plugins: [react(), keepDist],
  build: { target: ["es2022", "safari16"], assetsInlineLimit: 0 },
});
