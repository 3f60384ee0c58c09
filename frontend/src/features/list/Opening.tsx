import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { opening } from "../../api/calls";
import type { Status } from "../../api/types";
import { Button } from "../../ui/Button";
import { Placeholder } from "../../ui/Placeholder";

/** How opening a list that checks first is going. `fellBack` lasts until the copy has been refreshed. */
export function useOpening(list: Status, workOffline: boolean) {
  const { data, isPending } = useQuery({ ...opening(list.id), enabled: false });
  const [skipped, setSkipped] = useState(false);
  const [atOpening] = useState(list.refreshedAt);
  const unchecked =
    list.schedule.policy === "network-first" && !workOffline && !!atOpening && list.refreshedAt === atOpening;
  return {
    waiting: unchecked && isPending && !skipped,
    fellBack: unchecked && (data?.fellBack ?? skipped),
    skip: () => setSkipped(true),
  };
}

/** Covers the rows below it, which are laid out meanwhile so that they show at once. */
export function OpeningWait({ host, onSkip }: { host: string; onSkip: () => void }) {
  return (
    <div className="list-opening" role="status">
      <Placeholder title={`Checking ${host} for changes`} action={<Button onClick={onSkip}>Show my copy now</Button>}>
        This takes 3 seconds at most.
      </Placeholder>
    </div>
  );
}
