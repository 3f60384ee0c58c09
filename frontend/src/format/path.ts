/** A file's address as its system writes it. */
export function pathOf(address: string): string {
  if (!address.startsWith("file:")) return address;
  const { host, pathname } = new URL(address);
  const path = pathname.replace(/(%[\da-f]{2})+/gi, (escaped) => new URLSearchParams(`=${escaped}`).get("") ?? escaped);
  if (host) return `\\\\${host}${path.replaceAll("/", "\\")}`;
  return /^\/[a-z]:/i.test(path) ? path.slice(1).replaceAll("/", "\\") : path;
}
