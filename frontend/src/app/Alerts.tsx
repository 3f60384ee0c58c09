import { HardDrive, LifeBuoy } from "lucide-react";
import { api } from "../api/calls";
import type { Overview } from "../api/types";
import { showSection } from "../features/preferences/showSection";
import { Banner } from "../ui/Banner";
import { Button } from "../ui/Button";
import { useAction } from "./useAction";

/** What concerns all lists, above whichever screen is open. */
export function Alerts({ alerts }: Pick<Overview, "alerts">) {
  const dismiss = useAction("The message was not dismissed", api.dismiss);
  if (alerts.length === 0) return null;
  return (
    <section aria-label="Alerts">
      {alerts.map(({ kind, title, message }) => (
        <Banner
          key={kind}
          tone="warning"
          icon={kind === "low-disk" ? HardDrive : LifeBuoy}
          title={title}
          action={
            kind === "low-disk" ? (
              <Button onClick={() => showSection("Storage")}>Show storage</Button>
            ) : (
              <Button onClick={() => dismiss.mutate(kind)}>Dismiss</Button>
            )
          }
        >
          {message}
        </Banner>
      ))}
    </section>
  );
}
