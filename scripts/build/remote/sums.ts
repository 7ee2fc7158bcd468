import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join, relative, sep } from "node:path";

export const SUMS_FILE = "SHA256SUMS";

export function sha256Hex(bytes: Uint8Array | string): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** The SHA-256 of every file below a folder, by its path with forward slashes, in a fixed order. */
export async function digestsOf(folder: string): Promise<Map<string, string>> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = entries
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => relative(folder, join(parentPath, name)).replaceAll(sep, "/"));
  const digests = new Map<string, string>();
  for (const path of paths.sort()) digests.set(path, sha256Hex(await readFile(join(folder, path))));
  return digests;
}

/** As `sha256sum --check` reads it. */
export function formatSums(digests: Map<string, string>): string {
  return [...digests].map(([path, digest]) => `${digest}  ${path}\n`).join("");
}
