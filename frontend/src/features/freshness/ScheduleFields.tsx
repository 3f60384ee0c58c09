import { everyInWords, secondsIn, spanInWords } from "../../format/duration";
import { SelectField } from "../../ui/Select";
import { POLICIES, type Policy } from "./policies";

/** A policy and its durations as text. An empty one follows the default. */
export type Schedule = { policy: string; maxAge: string; every: string };

const INTERVALS = ["1m", "5m", "15m", "30m", "1h", "4h", "24h", "0"];
const AGES = ["5m", "15m", "1h", "4h", "24h", "168h", "720h"];

const interval = (text: string) => (secondsIn(text) > 0 ? everyInWords(secondsIn(text)) : "never");
const maxAge = (text: string) => spanInWords(secondsIn(text));
const capital = (words: string) => words.charAt(0).toUpperCase() + words.slice(1);

/** The usual durations, and the chosen one if a command set it to something else. */
function durations(usual: string[], chosen: string, inWords: (text: string) => string) {
  const same = (text: string) => chosen !== "" && secondsIn(text) === secondsIn(chosen);
  const all = chosen === "" || usual.some(same) ? usual : [chosen, ...usual];
  return all.map((text) => [same(text) ? chosen : text, capital(inWords(text))] as const);
}

type Props = { value: Schedule; defaults?: Schedule; onChange: (part: Partial<Schedule>) => void };

/** The fields of a list's schedule, given its `defaults`, or else of the defaults themselves. */
export function ScheduleFields({ value, defaults, onChange }: Props) {
  const policy = (value.policy || defaults?.policy || "local-first") as Policy;
  const orDefault = (inWords: (defaults: Schedule) => string) =>
    defaults ? [["", `Default (${inWords(defaults)})`] as const] : [];
  return (
    <>
      <SelectField
        label="How to stay fresh"
        hint={POLICIES[policy].effect}
        value={value.policy}
        options={[
          ...orDefault((global) =>
            POLICIES[global.policy as Policy].name.replace(/^./, (first) => first.toLowerCase()),
          ),
          ...Object.entries(POLICIES).map(([id, { name }]) => [id, name] as const),
        ]}
        onChange={(policy) => onChange({ policy })}
      />
      {/* A list may follow another policy than the default and still take the default durations. */}
      <div className="setting-pair">
        {(!defaults || policy !== "manual") && (
          <SelectField
            label="Refresh automatically"
            value={value.every}
            options={[...orDefault((global) => interval(global.every)), ...durations(INTERVALS, value.every, interval)]}
            onChange={(every) => onChange({ every })}
          />
        )}
        {(!defaults || policy === "cache-first") && (
          <SelectField
            label="A copy is old after"
            hint={defaults && value.maxAge ? undefined : "Unless the source sets its own age."}
            value={value.maxAge}
            options={[...orDefault((global) => maxAge(global.maxAge)), ...durations(AGES, value.maxAge, maxAge)]}
            onChange={(maxAge) => onChange({ maxAge })}
          />
        )}
      </div>
    </>
  );
}
