import { join } from "node:path";
import { bundleForBrowser } from "../bundle.ts";
import { digestsOf, formatSums, sha256Hex } from "./sums.ts";

/** The worker lists every file in `out` with its hash, so it changes whenever one of them does. */
export async function writeServiceWorker(source: string, out: string): Promise<void> {
  const digests = await digestsOf(out);
  // The scanner and its decoder are fetched only by those who open it.
  const kept = [...digests].filter(([path]) => !path.startsWith("assets/camera-"));
  const files = kept.map(([path, digest]) => ({
    // Many hosts redirect index.html to its folder, and a redirected answer cannot be used for a page.
    path: path === "index.html" ? "./" : path,
    integrity: `sha256-${Buffer.from(digest, "hex").toString("base64")}`,
  }));
  await bundleForBrowser({
    entryPoints: [join(source, "installed", "service-worker.ts")],
    outfile: join(out, "service-worker.js"),
    format: "iife",
    define: { BUILD: JSON.stringify({ id: sha256Hex(formatSums(digests)).slice(0, 16), files }) },
  });
}
