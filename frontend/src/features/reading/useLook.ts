import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import type { Preview, Settings } from "../../api/types";

export type Look = { preview?: Preview; error?: string; busy: boolean; again: () => void };

/**
 * The preview of an address, which follows what the person overrules. With no address nothing is asked.
 * The last good preview stays, so that a choice that fails can be taken back.
 */
export function useLook(
  address: string | undefined,
  reading: Settings,
  ask: (signal: AbortSignal) => Promise<Preview>,
): Look {
  const { data, error, isFetching, refetch } = useQuery({
    queryKey: ["preview", address, reading],
    queryFn: ({ signal }) => ask(signal),
    enabled: Boolean(address),
  });
  const [last, setLast] = useState<{ address?: string; preview: Preview }>();
  if (data && data !== last?.preview) setLast({ address, preview: data });
  const preview = data ?? (last?.address === address ? last?.preview : undefined);
  return { preview, error: error?.message, busy: isFetching, again: () => void refetch() };
}
