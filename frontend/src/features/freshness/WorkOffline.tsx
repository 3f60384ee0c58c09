import { CloudOff } from "lucide-react";
import { createContext, use } from "react";
import { useAction } from "../../app/useAction";
import { Banner } from "../../ui/Banner";
import { Button } from "../../ui/Button";
import { Switch } from "../../ui/Switch";
import { savePreferences } from "./calls";

export const WorkingOffline = createContext(false);

export function useWorkOffline(): [on: boolean, set: (on: boolean) => void] {
  const save = useAction("Work offline was not switched", (workOffline: boolean) => savePreferences({ workOffline }));
  return [use(WorkingOffline), save.mutate];
}

export function WorkOfflineSwitch() {
  const [on, set] = useWorkOffline();
  return (
    <div className="sidebar-switch" data-tone={on ? "warning" : undefined}>
      <CloudOff />
      <Switch label="Work offline" on={on} onChange={set} />
    </div>
  );
}

/** Shows while the switch is on. `copy` says how old the rows below are. */
export function WorkOfflineBanner({ copy }: { copy?: string }) {
  const [on, set] = useWorkOffline();
  if (!on) return null;
  return (
    <Banner
      tone="warning"
      icon={CloudOff}
      title="Work offline is on."
      action={<Button onClick={() => set(false)}>Go online</Button>}
    >
      Satchel sends no requests. {copy}
    </Banner>
  );
}
