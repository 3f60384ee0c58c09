import "./Reading.css";
import { ChevronDown, ChevronUp, CircleCheck, LoaderCircle, ShieldAlert } from "lucide-react";
import { useState } from "react";
import type { Preview } from "../../api/types";
import { plural } from "../../format/words";
import { Banner } from "../../ui/Banner";
import { Button } from "../../ui/Button";
import { FormError } from "../../ui/Field";
import type { SectionProps } from "../settings/draft";
import { Guesses } from "./Guesses";
import { Questions } from "./Questions";
import { Sample } from "./Sample";
import type { Look } from "./useLook";

function summaryOf({ choices, summary, source }: Preview): string {
  if (choices) return `This address offers ${plural(choices.length, `${source} list`)}. Choose Add list to pick.`;
  return summary ?? `Recognised as ${source}.`;
}

/** What was found at an address, and the fields that overrule it. */
export function Reading({ look, open = false, ...form }: SectionProps & { look: Look; open?: boolean }) {
  const { preview, busy, error } = look;
  const [adjusting, setAdjusting] = useState(open);
  if (!preview && !busy) return null;
  const isList = preview && !preview.choices;
  return (
    <section className="reading" aria-label="Preview" aria-busy={busy} data-outdated={Boolean(error)}>
      <div className="reading-top">
        {busy ? <LoaderCircle className="spin" /> : <CircleCheck />}
        <p role="status">{preview ? summaryOf(preview) : "Looking at the address…"}</p>
        {isList && (
          <Button
            variant="quiet"
            icon={adjusting ? ChevronUp : ChevronDown}
            aria-expanded={adjusting}
            onClick={() => setAdjusting(!adjusting)}
          >
            Adjust
          </Button>
        )}
      </div>
      {isList && (
        <>
          <Questions guesses={preview.guesses ?? []} {...form} />
          {adjusting && <Guesses preview={preview} {...form} />}
          <FormError message={error} />
          {preview.caution && (
            <Banner tone="warning" icon={ShieldAlert}>
              {preview.caution}
            </Banner>
          )}
          {!error && (!preview.caution || preview.rows.length > 0) && <Sample preview={preview} {...form} />}
        </>
      )}
    </section>
  );
}
