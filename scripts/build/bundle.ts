import { readFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BuildOptions, type BuildResult, build } from "esbuild";
import * as z from "zod/mini";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DIST = join(ROOT, "dist");
export const VERSION = z
  .object({ version: z.string() })
  .parse(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"))).version;

export function clear(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true });
}

const common: BuildOptions = {
  absWorkingDir: ROOT,
  bundle: true,
  format: "esm",
  metafile: true,
  // Keeps the checkout's location out of the output, so that every build gives the same bytes.
  preserveSymlinks: true,
  logLevel: "warning",
  define: { COUCHKEY_VERSION: JSON.stringify(VERSION) },
};

export function bundleForBrowser(options: BuildOptions): Promise<BuildResult> {
  return build({
    ...common,
    platform: "browser",
    target: ["chrome111", "firefox115", "safari15.4"],
    minify: true,
    // tweetnacl asks for Node's `crypto` only where there is no WebCrypto.
    external: ["crypto"],
    ...options,
  });
}

export function bundleForNode(options: BuildOptions): Promise<BuildResult> {
  return build({ ...common, platform: "node", target: "node20.19", packages: "external", ...options });
}
