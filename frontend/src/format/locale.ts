/** A locale fit to show numbers in. LANG=C yields a "posix" one, which groups digits in some formats and not in others. */
export const readableLocale = (tag: string): string => (/^(c|und)\b|posix/i.test(tag) ? "en-US" : tag);

export const LOCALE = readableLocale(new Intl.NumberFormat().resolvedOptions().locale);
