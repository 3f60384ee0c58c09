import "./App.css";
import { Unplug } from "lucide-react";
import { useState } from "react";
import { api } from "../api/calls";
import type { Status } from "../api/types";
import { useOverview } from "../api/useOverview";
import { Adding, type AddStep } from "../features/add/Adding";
import { Welcome } from "../features/add/Welcome";
import { ListScreen } from "../features/list/ListScreen";
import { Palette } from "../features/palette/Palette";
import { Shortcuts } from "../features/shortcuts/Shortcuts";
import { Sidebar } from "../features/sidebar/Sidebar";
import { Placeholder } from "../ui/Placeholder";
import { useCommand } from "./commands";
import { useAction } from "./useAction";
import { useOpenList } from "./useOpenList";

export function App() {
  const { overview, lost } = useOverview();
  if (lost) {
    return (
      <Placeholder icon={Unplug} title="Satchel is no longer running">
        Your lists are safe on this computer. Start Satchel again and, if you use it in a browser, open the new address
        that it prints.
      </Placeholder>
    );
  }
  return overview ? (
    <Library lists={overview.lists} lastOpened={overview.lastOpened} />
  ) : (
    <Placeholder title="Opening your lists" />
  );
}

function Library({ lists, lastOpened }: { lists: Status[]; lastOpened?: string }) {
  const [open, choose] = useOpenList(lists, lastOpened);
  const [adding, setAdding] = useState<AddStep>();
  const show = (list: Status) => {
    choose(list.id);
    setAdding(undefined);
  };
  const demo = useAction("The demo could not start", api.addDemo, show);
  useCommand("add", () => setAdding({}));
  useCommand("demo", () => demo.mutate());

  return (
    <>
      {open ? (
        <div className="app">
          <Sidebar
            lists={lists}
            openId={open.id}
            onOpen={choose}
            onAdd={() => setAdding({})}
            onDemo={() => demo.mutate()}
          />
          <ListScreen key={open.id} list={open} />
        </div>
      ) : (
        <Welcome
          onAdded={show}
          onQuestion={setAdding}
          onOptions={(address) => setAdding({ address, optionsOpen: true })}
          onDemo={() => demo.mutate()}
          demoStarting={demo.isPending}
        />
      )}
      {open && <Palette lists={lists} />}
      <Shortcuts />
      {adding && <Adding step={adding} onAdded={show} onQuestion={setAdding} onClose={() => setAdding(undefined)} />}
    </>
  );
}
