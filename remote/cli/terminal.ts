/** The only way to the terminal. The schemas have cleaned page text already; this holds whatever the source. */

/** Controls (C1 too, which JSON leaves as they are), direction marks and line separators. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

/** `\u001b` is harmless on a terminal, and inside a JSON string it means what it replaced. */
export function escapeControls(line: string): string {
  return line.replace(UNSAFE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Resolves once the lines are written, so that a slow reader does not fill memory. */
function write(stream: NodeJS.WriteStream, lines: string[]): Promise<void> {
  const text = lines.map((line) => `${escapeControls(line)}\n`).join("");
  return new Promise((resolve) => stream.write(text, () => resolve()));
}

export function print(...lines: string[]): Promise<void> {
  return write(process.stdout, lines);
}

/** For what is not the command's result: progress, warnings and errors. */
export function tell(...lines: string[]): Promise<void> {
  return write(process.stderr, lines);
}

export interface Format {
  json?: boolean;
}

export function show({ json }: Format, value: unknown, lines: string[]): Promise<void> {
  return json ? print(JSON.stringify(value)) : print(...lines);
}
