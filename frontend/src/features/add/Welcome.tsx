import "./Welcome.css";
import { Play } from "lucide-react";
import type { Status } from "../../api/types";
import { Button } from "../../ui/Button";
import { Field } from "../../ui/Field";
import { Logo } from "../../ui/Logo";
import { useAddList } from "./useAddList";

type Props = { onAdded: (list: Status) => void; onDemo: () => void; demoStarting: boolean };

/** The screen shown while there is no list. */
export function Welcome({ onAdded, onDemo, demoStarting }: Props) {
  const { addressField, busy, submit } = useAddList(onAdded);
  return (
    <main className="welcome">
      <div className="welcome-column">
        <Logo size={68} />
        <h1>Take your lists with you</h1>
        <p className="welcome-lead">
          Satchel copies a list to this computer, so you can search and sort it at once, with or without a network.
        </p>
        <div className="welcome-card">
          <form onSubmit={submit}>
            <Field
              {...addressField}
              action={
                <Button type="submit" variant="primary" busy={busy}>
                  Add list
                </Button>
              }
            />
            <p className="muted">Works with JSON and OData addresses. Satchel only ever reads.</p>
          </form>
          <div className="welcome-demo">
            <p>
              <strong>No address at hand?</strong>
              <span className="muted">Explore a made-up list of spare parts.</span>
            </p>
            <Button icon={Play} busy={demoStarting} onClick={onDemo}>
              Try the demo
            </Button>
          </div>
        </div>
      </div>
    </main>
  );
}
