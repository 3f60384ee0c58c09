import react from "@vitejs/plugin-react";
import { defineConfig, type Plugin } from "vite";

// A build empties dist, but Go's embed needs a tracked file there.
const keepDist: Plugin = {
  name: "keep-dist",
  generateBundle() {
    this.emitFile({ type: "asset", fileName: ".gitkeep", source: "" });
  },
};

// The page starts reading before it imports its screens. This fetches them meanwhile.
const preloadScreens: Plugin = {
  name: "preload-screens",
  transformIndexHtml: (_, { chunk }) =>
    (chunk?.dynamicImports ?? []).map((file) => ({
      tag: "link",
      attrs: { rel: "modulepreload", href: `/${file}` },
      injectTo: "head",
    })),
};

export default defineConfig({
  plugins: [react(), keepDist, preloadScreens],
  build: { target: ["es2022", "safari16"], assetsInlineLimit: 0, cssCodeSplit: false },
});
