/** Writes `dist/remote`: static files with relative addresses, for any host and any path. */
import { cp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { clear, DIST, ROOT } from "./bundle.ts";
import { bundleApp } from "./remote/bundle-app.ts";
import { writeServiceWorker } from "./remote/service-worker.ts";
import { digestsOf, formatSums, SUMS_FILE } from "./remote/sums.ts";

const SOURCE = join(ROOT, "remote", "app");
const OUT = join(DIST, "remote");

export async function build(): Promise<void> {
  await clear(OUT);
  await cp(join(SOURCE, "public"), OUT, { recursive: true });
  const tags = await bundleApp(SOURCE, OUT);
  const page = await readFile(join(SOURCE, "index.html"), "utf8");
  await writeFile(join(OUT, "index.html"), page.replace("<!-- assets -->", tags.join("\n    ")));
  await writeServiceWorker(SOURCE, OUT);
  await writeFile(join(OUT, SUMS_FILE), formatSums(await digestsOf(OUT)));
}
