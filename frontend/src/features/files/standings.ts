import {
  CircleCheck,
  CloudDownload,
  CloudOff,
  File,
  type LucideIcon,
  ShieldQuestion,
  TriangleAlert,
} from "lucide-react";
import type { Standing } from "./useFile";

/** The sign and the words for each way that a file can stand. */
export const STANDINGS: Record<Standing, { icon: LucideIcon; words: string }> = {
  unknown: { icon: File, words: "" },
  stored: { icon: CircleCheck, words: "Available offline" },
  remote: { icon: CloudDownload, words: "Not downloaded" },
  offline: { icon: CloudOff, words: "Not available offline" },
  "needs-permission": { icon: ShieldQuestion, words: "Needs your permission" },
  failed: { icon: TriangleAlert, words: "Download failed" },
};
