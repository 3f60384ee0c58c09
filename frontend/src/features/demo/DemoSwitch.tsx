import { api } from "../../api/calls";
import { useAction } from "../../app/useAction";
import { Switch } from "../../ui/Switch";

/** Cuts and restores the demo's connection, to show what Satchel does without a network. */
export function DemoSwitch({ connected }: { connected: boolean }) {
  const connect = useAction("The demo's connection did not change", api.connectDemo);
  return (
    <Switch
      label="Demo connection"
      hint={connected ? "Switch it off to try working offline." : "Switch it on to catch up."}
      on={connected}
      onChange={connect.mutate}
    />
  );
}
