import { useQuery } from "@tanstack/react-query";
import { useEffect } from "react";
import { ApiError, queryClient } from "../../api/client";
import type { FileStatus, Status } from "../../api/types";
import { useVisit } from "../changes/visit";
import { readThumbnail, recheck, retryThumbnails, statusQuery } from "./calls";
import { lane } from "./lane";
import type { ListedFile } from "./listed";

/** How a file stands for the person: "offline" is one that is not here and cannot be fetched now. */
export type Standing = FileStatus["state"] | "offline" | "unknown";

const isOffline = (list: Status) => Boolean(list.heldOffline) || list.state === "offline";

export function useFile(file: ListedFile) {
  const { list } = useVisit();
  const { data: status, error } = useQuery(statusQuery(list.id, file));
  let standing: Standing = status?.state ?? (error ? "failed" : "unknown");
  if (standing === "remote" && isOffline(list)) standing = "offline";
  if (standing === "failed" && status?.problem?.cause === "unreachable") standing = "offline";
  return { list, status, standing, problem: status?.problem?.message ?? error?.message };
}

// A browser has six connections. A slow source must hold up neither the rows nor the pictures that are here.
const fromDisk = lane(2);
const fromSource = lane(2);

// About twice the size on screen, for dense displays.
const PIXELS = { cell: 64, card: 400, pane: 512, large: 1024 };
export type Fit = keyof typeof PIXELS;

/** A file's picture. Without one, `standing` says why. */
export function useThumbnail(file: ListedFile, fit: Fit) {
  const size = PIXELS[fit];
  const { list, status, standing } = useFile(file);
  const isStored = standing === "stored";
  const isPicture = isStored ? Boolean(status?.isPicture) : file.looksLikePicture;
  const wanted = isPicture && (isStored || standing === "remote");
  const { data, error, isFetching } = useQuery({
    queryKey: [list.id, "thumbnail", file.column, file.address, size],
    enabled: wanted,
    gcTime: 10_000,
    queryFn: ({ signal }) =>
      (isStored ? fromDisk : fromSource)(async () => {
        signal.throwIfAborted();
        try {
          return await readThumbnail(list.id, file, size, signal);
        } finally {
          if (!isStored) void recheck(list.id, file);
        }
      }),
  });
  const unreachable = error instanceof ApiError && error.kind === "unreachable";
  return {
    source: standing === "needs-permission" ? undefined : data,
    waiting: standing === "unknown" || isFetching,
    standing: standing === "remote" && error ? (unreachable ? "offline" : "failed") : standing,
  };
}

/** Has the files on show looked at again whenever the list says that they may have changed. */
export function useFileNews(list: Status) {
  const { id, files, filesProgress, refreshedAt } = list;
  const settled = JSON.stringify([files, refreshedAt, isOffline(list)]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: these are the news
  useEffect(() => {
    void queryClient.invalidateQueries({ queryKey: [id, "file"] }).then(() => retryThumbnails(id));
  }, [id, settled, filesProgress?.done, filesProgress?.failed]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a refresh can bring a new picture at the same address
  useEffect(() => {
    void queryClient.invalidateQueries({ queryKey: [id, "thumbnail"] }, { cancelRefetch: false });
  }, [id, refreshedAt]);
}
