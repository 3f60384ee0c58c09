import "./Toast.css";
import * as Radix from "@radix-ui/react-toast";
import { CircleAlert, CircleCheck, X } from "lucide-react";
import { createContext, type ReactNode, use, useCallback, useState } from "react";
import { Button } from "./Button";

type Message = { tone: "success" | "danger"; title: string; detail?: string };

const ToastContext = createContext<(message: Message) => void>(() => {});

/** Gives a function that shows a passing message in place of the one before. */
export const useToast = () => use(ToastContext);

export function ToastProvider({ children }: { children: ReactNode }) {
  const [shown, setShown] = useState<Message & { serial: number }>();
  const show = useCallback(
    (message: Message) => setShown((last) => ({ ...message, serial: (last?.serial ?? 0) + 1 })),
    [],
  );
  const failed = shown?.tone === "danger";
  return (
    <Radix.Provider>
      <ToastContext value={show}>{children}</ToastContext>
      {shown && (
        <Radix.Root key={shown.serial} className="toast" data-tone={shown.tone} duration={failed ? 10_000 : 5000}>
          {failed ? <CircleAlert /> : <CircleCheck />}
          <div className="toast-text">
            <Radix.Title className="toast-title">{shown.title}</Radix.Title>
            {shown.detail && <Radix.Description className="muted">{shown.detail}</Radix.Description>}
          </div>
          <Radix.Close asChild>
            <Button variant="quiet" icon={X} aria-label="Dismiss" />
          </Radix.Close>
        </Radix.Root>
      )}
      <Radix.Viewport className="toasts" />
    </Radix.Provider>
  );
}
