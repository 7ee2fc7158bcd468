/** Compares a hosted remote with `dist/remote`. Exits with 0 if the same, 1 if not, and 2 if it cannot tell. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { CouchkeyError, messageOf } from "../crypto/errors.ts";
import { cleanText } from "../crypto/text.ts";
import { parseAddress } from "../protocol/relay-address.ts";
import { DIST } from "./build/bundle.ts";
import { digestsOf, SUMS_FILE, sha256Hex } from "./build/remote/sums.ts";

const LOCAL = join(DIST, "remote");
const TIMEOUT_MS = 15_000;
const MAX_REDIRECTS = 5;
/** Far more than any file of the app. */
const MAX_BYTES = 4 * 1024 * 1024;

async function verify(args: string[]): Promise<boolean> {
  const [address] = args;
  if (!address || args.length > 1 || address.startsWith("-")) {
    throw new CouchkeyError("usage", "Usage: npm run verify-app -- <address of the hosted remote>");
  }
  if (!existsSync(join(LOCAL, SUMS_FILE))) {
    throw new CouchkeyError("not-built", "There is no local build to compare with. Run npm run build first.");
  }
  const page = parseAddress(address);
  const folder = new URL(page.origin + page.pathname.replace(/\/(index\.html)?$|$/, "/"));
  // Only the local files say what is right; the host's own SHA256SUMS is one more file to compare.
  const digests = await digestsOf(LOCAL);
  const checks = [...digests].map(([path, digest]) => ({ path, url: new URL(path, folder), digest }));
  // Phones open the address as it was given, and a host can answer that differently from index.html.
  checks.unshift({ path: page.href, url: page, digest: digests.get("index.html") ?? "" });

  let differences = 0;
  for (const { path, url, digest } of checks) {
    const difference = await differenceAt(url, digest).catch((error: Error) => {
      throw new CouchkeyError("unreachable", `Could not fetch ${url} (${messageOf(error.cause ?? error)}).`);
    });
    if (!difference) continue;
    console.log(`${path}: ${difference}`);
    differences++;
  }
  console.log(
    differences === 0
      ? `All ${digests.size} files at ${folder} match the local build.`
      : `${folder} is NOT the local build. Check that both come from the same version before you trust it.`,
  );
  return differences === 0;
}

async function differenceAt(url: URL, digest: string, redirects = 0): Promise<string | undefined> {
  const response = await fetch(url, {
    redirect: "manual",
    // Hosts that inject scripts often do so only for what asks for HTML.
    headers: { accept: "text/html,*/*" },
    signal: AbortSignal.timeout(TIMEOUT_MS),
  });
  if (response.status === 200) {
    const body = await readBounded(response);
    return body && sha256Hex(body) === digest ? undefined : "differs";
  }
  await response.body?.cancel();
  const location = response.headers.get("location");
  if (!location) return `answers with status ${response.status}`;
  const next = new URL(location, url);
  if (next.origin !== url.origin) return `leads to another origin, ${cleanText(next.origin, 200)}`;
  return redirects < MAX_REDIRECTS ? differenceAt(next, digest, redirects + 1) : "redirects without end";
}

/** Undefined for a body past the bound. */
async function readBounded({ body }: Response): Promise<Uint8Array | undefined> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    length += chunk.length;
    if (length > MAX_BYTES) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

try {
  process.exitCode = (await verify(process.argv.slice(2))) ? 0 : 1;
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 2;
}
