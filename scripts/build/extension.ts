/** Writes `dist/extension/`: from one source, a folder to load unpacked and a store's zip for each browser. */
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { BuildOptions } from "esbuild";
import { zipSync } from "fflate";
import { CONTENT_SCRIPTS } from "../../extension/content-scripts.ts";
import { BROWSERS, type Browser, CHROMIUM_KEY, ICONS, manifestFor } from "../../extension/manifest.ts";
import { bundleForBrowser, clear, DIST, ROOT, VERSION } from "./bundle.ts";

const OUT = join(DIST, "extension");
const PAGES = ["options", "popup"];
/** A zip holds local time, so a date made in local time gives the same bytes in every zone. */
const ZIP_TIME = new Date(2020, 0, 1, 12);

type Files = Record<string, Uint8Array>;

export async function build(): Promise<void> {
  const common = { ...(await pages()), ...(await copied()) };
  await clear(OUT);
  for (const browser of BROWSERS) {
    const files = { ...common, ...(await scripts(browser)) };
    const manifest = manifestFor(browser, VERSION);
    // A store assigns the id itself, and Chrome's refuses a manifest with a key.
    const unpacked = browser === "chromium" ? { ...manifest, key: CHROMIUM_KEY } : manifest;
    await writeAll(join(OUT, browser), withManifest(files, unpacked));
    const zip = zipSync(withManifest(files, manifest), { level: 9, mtime: ZIP_TIME });
    await writeAll(OUT, { [`couchkey-${browser}.zip`]: zip });
  }
}

function pages(): Promise<Files> {
  return bundled({
    entryPoints: PAGES.map((page) => ({ in: `extension/${page}/main.tsx`, out: page })),
    // The pages draw others' text and never markup, so Preact's one way to parse HTML is renamed to nothing.
    mangleProps: /^innerHTML$/,
  });
}

function scripts(browser: Browser): Promise<Files> {
  return bundled({
    entryPoints: [
      { in: "extension/background/main.ts", out: "background" },
      ...CONTENT_SCRIPTS.map(({ entry, file }) => ({ in: entry, out: basename(file, ".js") })),
    ],
    // Firefox has no chrome.dom. It never takes that branch, but its store warns of the name.
    ...(browser === "firefox" && { define: { "chrome.dom": "undefined" } }),
  });
}

async function bundled(options: BuildOptions): Promise<Files> {
  const { outputFiles = [] } = await bundleForBrowser({
    ...options,
    format: "iife",
    outdir: OUT,
    write: false,
  });
  return Object.fromEntries(outputFiles.map(({ path, contents }) => [basename(path), contents]));
}

async function copied(): Promise<Files> {
  const sources = {
    ...Object.fromEntries(PAGES.map((page) => [`${page}.html`, `extension/${page}/index.html`])),
    ...Object.fromEntries(Object.values(ICONS).map((icon) => [icon, `extension/${icon}`])),
    LICENSE: "LICENSE",
  };
  const read = Object.entries(sources).map(async ([name, source]) => [
    name,
    await readFile(join(ROOT, source)),
  ]);
  return Object.fromEntries(await Promise.all(read));
}

function withManifest(files: Files, manifest: object): Files {
  const all = { ...files, "manifest.json": Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`) };
  return Object.fromEntries(Object.entries(all).sort(([a], [b]) => (a < b ? -1 : 1)));
}

async function writeAll(folder: string, files: Files): Promise<void> {
  for (const [name, bytes] of Object.entries(files)) {
    await mkdir(dirname(join(folder, name)), { recursive: true });
    await writeFile(join(folder, name), bytes);
  }
}
