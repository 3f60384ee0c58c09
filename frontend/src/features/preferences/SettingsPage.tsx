import "./SettingsPage.css";
import { useEffect, useRef } from "react";
import type { Status } from "../../api/types";
import { Button } from "../../ui/Button";
import { AboutButton } from "../about/About";
import { ActivityLog } from "../activity/ActivityLog";
import { WorkOfflineBanner } from "../freshness/WorkOffline";
import { SharingSection } from "../sharing/SharingSection";
import { AccountsSection } from "./AccountsSection";
import { DefaultsSection } from "./DefaultsSection";
import { EncryptionSection } from "./EncryptionSection";
import { EraseSection } from "./EraseSection";
import { NetworkSection } from "./NetworkSection";
import { Section } from "./Section";
import { StorageSection } from "./StorageSection";
import { useWantedSection } from "./showSection";

/** What concerns all lists. It takes the place of the open one. */
export function SettingsPage({ lists, onClose }: { lists: Status[]; onClose: () => void }) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  useWantedSection();
  return (
    <main className="list">
      <header className="list-header">
        <div className="list-title">
          <h1 ref={heading} className="page-heading" tabIndex={-1}>
            Settings and storage
          </h1>
        </div>
        <AboutButton />
        <Button onClick={onClose}>Done</Button>
      </header>
      <WorkOfflineBanner />
      <div className="page">
        <DefaultsSection />
        <AccountsSection lists={lists} />
        <StorageSection lists={lists} />
        <SharingSection lists={lists} />
        <EncryptionSection />
        <NetworkSection />
        <Section title="Activity" lead="The latest refreshes, and what each one cost.">
          <ActivityLog />
        </Section>
        <EraseSection lists={lists} />
      </div>
    </main>
  );
}
