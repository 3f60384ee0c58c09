import "./Dialog.css";
import * as Radix from "@radix-ui/react-dialog";
import type { ReactNode } from "react";
import { Button } from "../Button";
import { ReturnFocus } from "./ReturnFocus";

type Props = { title: string; description: string; onClose: () => void; children: ReactNode };

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({ title, description, onClose, children }: Props) {
  return (
    <Radix.Root open onOpenChange={onClose}>
      <ReturnFocus />
      <Radix.Portal>
        <Radix.Overlay className="dialog-scrim">
          <Radix.Content className="dialog">
            <Radix.Title className="dialog-title">{title}</Radix.Title>
            <Radix.Description className="dialog-description">{description}</Radix.Description>
            {children}
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

type ActionsProps = { aside?: ReactNode; close?: string; children?: ReactNode };

/** A dialog's last row: the button that closes it, then the given buttons. `aside` stands at the other end. */
export function DialogActions({ aside, close = "Cancel", children }: ActionsProps) {
  return (
    <div className="dialog-actions">
      {aside && <div className="dialog-aside">{aside}</div>}
      <Radix.Close asChild>
        <Button>{close}</Button>
      </Radix.Close>
      {children}
    </div>
  );
}
