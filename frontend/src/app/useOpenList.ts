import { useState } from "react";
import type { Status } from "../api/types";
import { useDestinationList } from "./navigation";

/** The list on show, which is the one chosen last, in this run or an earlier one. */
export function useOpenList(lists: readonly Status[], lastOpened?: string): [Status | undefined, (id: string) => void] {
  const [chosen, choose] = useState(lastOpened);
  useDestinationList(choose);
  return [lists.find((list) => list.id === chosen) ?? lists[0], choose];
}
