import { Input } from "../../ui/Field";
import { Select } from "../../ui/Select";

const UNITS = ["day", "week", "month", "year"];
const NAMED = [
  ...["today", "yesterday", "tomorrow"],
  ...UNITS.slice(1).flatMap((unit) => [`this ${unit}`, `last ${unit}`, `next ${unit}`]),
];

/** Edits a period that moves with the calendar: "this month", "last 7 days". */
export function PeriodFields({ period, onChange }: { period: string; onChange: (period: string) => void }) {
  const [, direction, amount = "7", unit = "day"] = /^(last|next) (\d*) (\w+?)s?$/.exec(period) ?? [];
  const named = [...new Set([...NAMED, ...(direction ? [] : [period])])];
  return (
    <div className="popover-row">
      <Select
        label="Period"
        value={direction ?? period}
        options={[["last", "the last"], ["next", "the next"], ...named.map((name) => [name, name] as const)]}
        onChange={(next) => onChange(named.includes(next) ? next : `${next} ${amount} ${unit}s`)}
      />
      {direction && (
        <>
          <Input
            aria-label="How many"
            inputMode="numeric"
            maxLength={4}
            value={amount}
            onChange={(event) => onChange(`${direction} ${event.target.value.replace(/\D/g, "")} ${unit}s`)}
          />
          <Select
            label="Unit"
            value={unit}
            options={UNITS.map((name) => [name, `${name}s`] as const)}
            onChange={(next) => onChange(`${direction} ${amount} ${next}s`)}
          />
        </>
      )}
    </div>
  );
}
