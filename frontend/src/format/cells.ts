import type { Column } from "../api/types";
import { LOCALE } from "./locale";

export type CellFormat = (text: string) => string;

const DECIMAL = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?$/;
const PLAIN_DATE = /^[1-9]\d{3}-\d\d-\d\d$/;
const ZONED_INSTANT = /^([1-9]\d{3}-\d\d-\d\d)T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;
const LABEL_WORDS =
  /\b(ids?|key|year|yr|code|zip|zipcode|postcode|postal|phone|sku|isbn|ean|serial|port)\b|\b(no|nr|num|number|ref)$/;

/** Splits a title such as "cityId" or "order_no" into lower-case words. */
export function titleWords(title: string): string {
  return title
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim()
    .toLowerCase();
}

/** Whether a column's numbers name things (ids, years, codes) rather than count them. */
export function isIdentifier(column: Column, key: readonly string[]): boolean {
  if (column.currency || column.percent) return false;
  return key.includes(column.id) || LABEL_WORDS.test(titleWords(column.title));
}

export const holdsYears = ({ title }: Column): boolean => /^(.* )?(year|yr)$/.test(titleWords(title));

// Works on the digits, since a JavaScript number would round long values and drop trailing zeros.
function numberFormat(locale?: string): CellFormat {
  const numbers = new Intl.NumberFormat(locale, { numberingSystem: "latn" });
  const point = numbers.formatToParts(0.5).find((part) => part.type === "decimal")?.value ?? ".";
  return (text) => {
    const [, sign, whole, fraction] = DECIMAL.exec(text) ?? [];
    if (whole === undefined) return text;
    return sign + numbers.format(BigInt(whole)) + (fraction ? point + fraction : "");
  };
}

function hundredfold(whole: string, fraction: string): [whole: string, fraction: string] {
  return [BigInt(whole + fraction.padEnd(2, "0").slice(0, 2)).toString(), fraction.slice(2)];
}

// The locale places the sign and the symbol; the digits are ours, so none is rounded away.
function unitFormat({ currency, percent }: Column, locale?: string): CellFormat {
  const digits = numberFormat(locale);
  if (!percent && !/^[A-Z]{3}$/i.test(currency ?? "")) return digits;
  const unit: Intl.NumberFormatOptions = percent ? { style: "percent" } : { style: "currency", currency };
  const places = new Intl.NumberFormat(locale, unit).resolvedOptions().minimumFractionDigits ?? 0;
  const pattern = new Intl.NumberFormat(locale, { ...unit, minimumFractionDigits: 0, maximumFractionDigits: 0 });
  const [positive, negative] = [pattern.formatToParts(1), pattern.formatToParts(-1)];
  return (text) => {
    const [, sign, units, decimals = ""] = DECIMAL.exec(text) ?? [];
    if (units === undefined) return text;
    const [whole, fraction] = percent ? hundredfold(units, decimals) : [units, decimals.padEnd(places, "0")];
    const amount = digits(fraction ? `${whole}.${fraction}` : whole);
    return (sign ? negative : positive).map((part) => (part.type === "integer" ? amount : part.value)).join("");
  };
}

function isRealDay(text: string): boolean {
  const day = new Date(text);
  return PLAIN_DATE.test(text) && !Number.isNaN(day.getTime()) && day.toISOString().startsWith(text);
}

// A plain date is read as UTC and shown as UTC, so it is the same day everywhere.
function timeFormat(locale?: string): CellFormat {
  const days = new Intl.DateTimeFormat(locale, { dateStyle: "medium", timeZone: "UTC" });
  const instants = new Intl.DateTimeFormat(locale, { dateStyle: "medium", timeStyle: "short" });
  return (text) => {
    if (isRealDay(text)) return days.format(new Date(text));
    const day = ZONED_INSTANT.exec(text)?.[1];
    return day && isRealDay(day) && !Number.isNaN(Date.parse(text)) ? instants.format(new Date(text)) : text;
  };
}

const asIs: CellFormat = (text) => text;
const yesOrNo: CellFormat = (text) => (text === "true" ? "Yes" : text === "false" ? "No" : text);

// Intl's formatters are slow to make, and there are few kinds.
const formats = new Map<string, CellFormat>();

function shared(kind: unknown[], make: () => CellFormat): CellFormat {
  const name = kind.join();
  const format = formats.get(name) ?? make();
  formats.set(name, format);
  return format;
}

/** How a column's values are shown. A value that does not fit the column's type is shown as it is. */
export function cellFormat(column: Column, key: readonly string[], locale = LOCALE): CellFormat {
  switch (column.type) {
    case "number":
      if (isIdentifier(column, key)) return asIs;
      return shared(["number", locale, column.currency, column.percent], () => unitFormat(column, locale));
    case "date":
    case "instant":
      return shared(["time", locale], () => timeFormat(locale));
    case "boolean":
      return yesOrNo;
    default:
      return asIs;
  }
}
