/** Writes `dist/remote`: static files with relative addresses, for any host and any path. */
import { cp, readFile, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Metafile } from "esbuild";
import { bundleForBrowser, clear, DIST, ROOT } from "./bundle.ts";

const SOURCE = join(ROOT, "remote", "app");
const OUT = join(DIST, "remote");
const ENTRY = "remote/app/main.tsx";

export async function build(): Promise<void> {
  await clear(OUT);
  const { metafile } = await bundleForBrowser({
    entryPoints: { app: ENTRY },
    outdir: join(OUT, "assets"),
    entryNames: "[name]-[hash]",
    chunkNames: "[name]-[hash]",
    splitting: true,
    charset: "utf8",
  });
  await cp(join(SOURCE, "public"), OUT, { recursive: true });
  const page = await readFile(join(SOURCE, "index.html"), "utf8");
  await writeFile(
    join(OUT, "index.html"),
    page.replace("<!-- assets -->", assetTags(metafile?.outputs ?? {})),
  );
}

/** Names all that the first screen needs, so that it comes in one round trip. */
function assetTags(outputs: Metafile["outputs"]): string {
  const [script, entry] = Object.entries(outputs).find(([, { entryPoint }]) => entryPoint === ENTRY) ?? [];
  if (!script || !entry?.cssBundle)
    throw new Error("The bundler wrote no script or no styles for the remote.");
  const address = (path: string): string => `assets/${basename(path)}`;
  return [
    `<link rel="stylesheet" href="${address(entry.cssBundle)}">`,
    ...entry.imports
      .filter(({ kind }) => kind === "import-statement")
      .map(({ path }) => `<link rel="modulepreload" href="${address(path)}">`),
    `<script type="module" src="${address(script)}"></script>`,
  ].join("\n    ");
}
