import "./DemoSwitch.css";
import * as Switch from "@radix-ui/react-switch";
import { useId } from "react";
import { api } from "../../api/calls";
import { useAction } from "../../app/useAction";

/** Cuts and restores the demo's connection, to show what Satchel does without a network. */
export function DemoSwitch({ connected }: { connected: boolean }) {
  const id = useId();
  const connect = useAction("The demo's connection did not change", api.connectDemo);
  return (
    <div className="demo-switch">
      <span className="muted truncate">
        {connected ? "Switch it off to try working offline." : "Switch it on to catch up."}
      </span>
      <label htmlFor={id}>Demo connection</label>
      <Switch.Root id={id} className="switch" checked={connected} onCheckedChange={(on) => connect.mutate(on)}>
        <Switch.Thumb className="switch-thumb" />
      </Switch.Root>
    </div>
  );
}
