import "./Sidebar.css";
import { Plus } from "lucide-react";
import type { Status } from "../../api/types";
import { fractionDone, stateInWords } from "../../format/state";
import { Button } from "../../ui/Button";
import { Logo } from "../../ui/Logo";
import { ProgressBar } from "../../ui/ProgressBar";
import { useNow } from "../../ui/useNow";

type Props = { lists: Status[]; openId: string; onOpen: (id: string) => void; onAdd: () => void; onDemo: () => void };

export function Sidebar({ lists, openId, onOpen, onAdd, onDemo }: Props) {
  return (
    <nav className="sidebar" aria-label="Lists">
      <div className="sidebar-brand">
        <Logo size={26} />
        Satchel
      </div>
      <p className="sidebar-heading">Lists</p>
      <ul>
        {lists.map((list) => (
          <Entry key={list.id} list={list} current={list.id === openId} onOpen={() => onOpen(list.id)} />
        ))}
      </ul>
      <Button icon={Plus} onClick={onAdd}>
        Add a list
      </Button>
      {!lists.some((list) => list.demo) && (
        <Button variant="quiet" onClick={onDemo}>
          Try the demo
        </Button>
      )}
    </nav>
  );
}

function Entry({ list, current, onOpen }: { list: Status; current: boolean; onOpen: () => void }) {
  const { text, tone } = stateInWords(list, useNow());
  return (
    <li className="sidebar-entry">
      <button type="button" aria-current={current} title={list.reason} onClick={onOpen}>
        <span className="sidebar-name truncate">{list.name}</span>
        <span className="sidebar-state" data-tone={tone}>
          {text}
        </span>
      </button>
      {list.state === "refreshing" && (
        <ProgressBar label={`Progress of ${list.name}`} fraction={fractionDone(list.progress)} />
      )}
    </li>
  );
}
