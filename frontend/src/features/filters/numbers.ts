import { LOCALE } from "../../format/locale";

const markOf = (type: "decimal" | "group", locale: string) =>
  new Intl.NumberFormat(locale, { numberingSystem: "latn" }).formatToParts(11111.5).find((part) => part.type === type)
    ?.value ?? "";

// Moves the decimal point among the digits, since arithmetic would turn 7% into 0.07000000000000001.
function shifted(number: string, places: number): string {
  const [, sign, whole, fraction = ""] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(number) ?? [];
  if (whole === undefined) return number;
  const digits = `00${whole}${fraction}00`;
  const point = 2 + whole.length + places;
  const decimals = digits.slice(point).replace(/0+$/, "");
  return `${sign}${BigInt(digits.slice(0, point))}${decimals && `.${decimals}`}`;
}

/** A number as the person typed it, spelled for the engine. Undefined if it is no number in their locale. */
export function readNumber(typed: string, percent = false, locale = LOCALE): string | undefined {
  const group = markOf("group", locale);
  const text = typed.replace(/[\s'’\p{Sc}]/gu, "").replace("−", "-");
  const bare = percent ? text.replace("%", "") : text;
  // A full stop is a decimal point too wherever it does not group digits.
  const points = markOf("decimal", locale) + (group === "." ? "" : ".");
  const [, sign, whole, fraction] = new RegExp(`^([+-]?)([^${points}]*)(?:[${points}](\\d*))?$`).exec(bare) ?? [];
  if (whole === undefined || !(whole || fraction)) return undefined;
  const grouped = new RegExp(`^[1-9]\\d{0,2}([${group}]\\d{2,3})*[${group}]\\d{3}$`);
  if (!/^\d*$/.test(whole) && !grouped.test(whole)) return undefined;
  const number = `${sign === "-" ? "-" : ""}${whole.replace(/\D/g, "") || 0}${fraction ? `.${fraction}` : ""}`;
  return shifted(number, percent ? -2 : 0);
}

/** The reverse of readNumber. */
export const typedNumber = (number: string, percent = false, locale = LOCALE): string =>
  shifted(number, percent ? 2 : 0).replace(".", markOf("decimal", locale));
