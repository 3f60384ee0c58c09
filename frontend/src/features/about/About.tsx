import "./About.css";
import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { http, unwrap } from "../../api/client";
import { sendCommand, useCommand } from "../../app/commands";
import { Button } from "../../ui/Button";
import { Dialog, DialogActions } from "../../ui/floating";
import { Logo } from "../../ui/Logo";

export function AboutButton() {
  return (
    <Button variant="quiet" onClick={() => sendCommand("about")}>
      About Satchel
    </Button>
  );
}

/** The box that says which Satchel this is, and where it keeps the lists. */
export function About() {
  const [open, setOpen] = useState(false);
  useCommand("about", () => setOpen(true));
  const about = useQuery({ queryKey: ["about"], queryFn: () => unwrap(http.GET("/api/about")), enabled: open });
  if (!open) return null;
  return (
    <Dialog title="About Satchel" description="Your lists, with or without a network." onClose={() => setOpen(false)}>
      <div className="about">
        <Logo size={64} />
        {about.error ? (
          <p role="alert">{about.error.message}</p>
        ) : (
          <dl>
            <dt className="muted">Version</dt>
            <dd>{about.data?.version}</dd>
            <dt className="muted">Data folder</dt>
            <dd>{about.data?.dir}</dd>
          </dl>
        )}
      </div>
      <DialogActions close="Close" />
    </Dialog>
  );
}
