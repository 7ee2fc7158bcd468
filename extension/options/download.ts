/** The browser reads the address after the click, at a time of its own choosing. */
const KEEP_MS = 60_000;

/** With a text type, browsers would add ".txt" to a name that has no extension. */
export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
}
