import { ChevronRight } from "lucide-react";
import { useEffect, useRef } from "react";
import { DialogActions } from "../../ui/floating";
import { Pill } from "../../ui/Pill";
import { type Kind, METHODS } from "./methods";

type Props = { kinds: Kind[]; suggested: string[]; onChoose: (kind: Kind) => void };

export function MethodChoice({ kinds, suggested, onChoose }: Props) {
  const list = useRef<HTMLUListElement>(null);
  useEffect(() => list.current?.querySelector("button")?.focus(), []);
  return (
    <>
      <ul ref={list} className="sign-in-methods" aria-label="Ways to sign in">
        {kinds.map((kind) => (
          <li key={kind}>
            <button type="button" onClick={() => onChoose(kind)}>
              <span>
                <strong>{METHODS[kind].name}</strong>
                <span className="muted">{METHODS[kind].hint}</span>
              </span>
              {kind === suggested[0] && <Pill tone="info">Suggested</Pill>}
              <ChevronRight />
            </button>
          </li>
        ))}
      </ul>
      <DialogActions />
    </>
  );
}
