import { useIsFetching } from "@tanstack/react-query";
import { useEffect } from "react";
import { queryClient } from "../../api/client";
import { sendCommand, useCommand } from "../../app/commands";

let wanted: string | undefined;

/** Opens the settings page at the section with this title. */
export function showSection(title: "Network" | "Storage"): void {
  wanted = title;
  sendCommand("settings");
}

function goToWanted() {
  // The sections above it grow as their figures arrive.
  if (!wanted || queryClient.isFetching() > 0) return;
  const section = document.querySelector<HTMLElement>(`.page-section[aria-label="${wanted}"]`);
  wanted = undefined;
  section?.focus({ preventScroll: true });
  section?.scrollIntoView();
}

/** Has the settings page go to the section that was asked for. */
export function useWantedSection(): void {
  useIsFetching();
  useEffect(goToWanted);
  useCommand("settings", goToWanted);
}
