import type { Guess, Preview } from "../../api/types";

const FORMATS = {
  "": "Let Satchel decide",
  json: "JSON",
  jsonl: "JSON Lines",
  csv: "CSV",
  xlsx: "Excel",
  odata: "OData",
  graph: "Microsoft Graph",
  sharepoint: "SharePoint",
};

const FORMAT: Guess = {
  option: "format",
  label: "Format",
  value: "",
  alternatives: Object.entries(FORMATS).map(([value, label]) => ({ value, label })),
};
const ROWS: Guess = { option: "rows", label: "Path to the rows", value: "" };
const SINCE: Guess[] = [
  { option: "sinceParam", label: "Modified-since parameter", value: "" },
  { option: "sinceColumn", label: "Time of last change", value: "" },
];

/** What can be set for an address: Satchel's guesses, and the options that it leaves empty unless told. */
export function settable(preview: Preview | undefined): Guess[] {
  if (!preview) return [FORMAT, ROWS];
  const guesses = preview.guesses ?? [];
  const isJson = /JSON/.test(`${preview.source} ${preview.summary}`);
  const isApi = isJson && guesses.some(({ option }) => option === "paging");
  const guessed = (option: string) => guesses.find((guess) => guess.option === option);
  const withValue = (field: Guess) => ({ ...field, value: guessed(field.option)?.value ?? "" });
  const first = [FORMAT, ...(isJson ? [ROWS] : [])].map(withValue);
  const last = isApi ? SINCE.map(withValue) : [];
  const others = guesses.filter((guess) => ![...first, ...last].some(({ option }) => option === guess.option));
  return [...first, ...others, ...last];
}
