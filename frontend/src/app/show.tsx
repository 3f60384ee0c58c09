import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import { queryClient } from "../api/client";
import type { Overview } from "../api/types";
import { ToastProvider } from "../ui/Toast";
import { App } from "./App";
import { CrashGuard } from "./CrashGuard";
import { listenForCommands } from "./commands";

export function show(first?: Overview): void {
  listenForCommands();
  const root = createRoot(document.getElementById("root") as HTMLElement);
  flushSync(() =>
    root.render(
      <StrictMode>
        <CrashGuard>
          <QueryClientProvider client={queryClient}>
            <ToastProvider>
              <App first={first} />
            </ToastProvider>
          </QueryClientProvider>
        </CrashGuard>
      </StrictMode>,
    ),
  );
}
