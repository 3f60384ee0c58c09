import type { Status } from "../../api/types";
import { pauseInWords } from "../../format/state";
import { Pill } from "../../ui/Pill";
import { useNow } from "../../ui/useNow";

/** Counts down while a refresh waits before it asks the source again. */
export function Pause({ list }: { list: Status }) {
  const words = pauseInWords(list.progress, useNow());
  if (!words) return null;
  return (
    <Pill tone="warning" role="timer" title={`${list.host} is busy or did not answer. Satchel goes on by itself.`}>
      {words}
    </Pill>
  );
}
