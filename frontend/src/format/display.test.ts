import { expect, test } from "vitest";
import { cellFormat } from "./cells";
import { indentJson } from "./json";
import { readableLocale } from "./locale";
import { findMatches, searchTerms } from "./matches";

test.each([
  ["pump", "Pump, sump PUMP", ["Pump", "PUMP"]],
  ["zurich", "Zürich", ["Zürich"]],
  ["CAFÉ", "cafe\u0301s", ["cafe\u0301"]],
  ["strasse", "Straße STRAẞE", ["Straße", "STRAẞE"]],
  ["lodz aero", "Łódź Ærø", ["Łódź", "Ærø"]],
  ["istanbul", "İstanbul ıstanbul", ["İstanbul", "ıstanbul"]],
  ["οδοσ", "Οδός", ["Οδός"]],
  ["fi", "😀 ﬁn", ["ﬁ"]],
  ["o'neil 1-2", "O’Neil 1–2", ["O’Neil", "1–2"]],
  ["“seal  kit”", "kit seal\nkit", ["seal\nkit"]],
  ['"seal kit', "seal, seal kit", ["seal kit"]],
  ["park. (a", "parks park. (a)", ["park.", "(a"]],
  ["abc bcd", "abcde", ["abcd"]],
  ["か", "き", []],
  ['"" \u0301', "anything", []],
])("%s marks in %s", (search, text, marked) => {
  expect(findMatches(text, searchTerms(search)).map((span) => text.slice(...span))).toEqual(marked);
});

test.each([
  ["en-US-u-va-posix", "1,234,567.50"],
  ["en-US-posix", "1,234,567.50"],
  ["c", "1,234,567.50"],
  ["cs", "1\u00a0234\u00a0567,50"],
  ["de-DE", "1.234.567,50"],
])("under %s a number reads %s", (tag, shown) => {
  expect(cellFormat({ id: "n", title: "Total", type: "number" }, [], readableLocale(tag))("1234567.50")).toBe(shown);
});

test("JSON is laid out with its numbers and strings untouched", () => {
  expect(indentJson('{"n":[9007199254740993,1.10],"s":"a,\\"{b}: ","e":[]}')).toBe(
    '{\n  "n": [\n    9007199254740993,\n    1.10\n  ],\n  "s": "a,\\"{b}: ",\n  "e": []\n}',
  );
  expect(indentJson("{not, json")).toBe("{not, json");
});
