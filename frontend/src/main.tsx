import "@fontsource-variable/inter";
import "./styles/tokens.css";
import "./styles/base.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { queryClient } from "./api/client";
import { App } from "./app/App";
import { CrashGuard } from "./app/CrashGuard";
import { listenForCommands } from "./app/commands";
import { ToastProvider } from "./ui/Toast";

listenForCommands();

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <CrashGuard>
      <QueryClientProvider client={queryClient}>
        <ToastProvider>
          <App />
        </ToastProvider>
      </QueryClientProvider>
    </CrashGuard>
  </StrictMode>,
);
