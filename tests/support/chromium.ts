import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BrowserContext, chromium } from "playwright-core";
import { DEFAULT_PORT } from "../../protocol/relay-address.ts";
import { ensureProgram, findProgram } from "./system-packages.ts";

const PLAYWRIGHT_CLI = fileURLToPath(new URL("../../node_modules/playwright-core/cli.js", import.meta.url));
const PATIENCE_MS = 30_000;

type ContextOptions = NonNullable<Parameters<typeof chromium.launchPersistentContext>[1]>;

/** Google Chrome is not looked for: it ignores --load-extension. */
export function chromiumPath(): string {
  const named = process.env.COUCHKEY_CHROMIUM;
  if (named) {
    const found = existsSync(named) ? named : findProgram(named);
    if (!found) throw new Error(`COUCHKEY_CHROMIUM names ${named}, and there is no such program.`);
    return found;
  }
  const found = findProgram("chromium") ?? findProgram("chromium-browser");
  if (found) return found;
  if (existsSync(chromium.executablePath())) return chromium.executablePath();
  if (findProgram("apt-get")) return ensureProgram("chromium", "chromium");

  console.error("No Chromium was found. Installing Playwright's.");
  const { status } = spawnSync(process.execPath, [PLAYWRIGHT_CLI, "install", "--no-shell", "chromium"], {
    stdio: "inherit",
  });
  if (status !== 0)
    throw new Error("The tests need Chromium. Put it on PATH, or name it in COUCHKEY_CHROMIUM.");
  return chromium.executablePath();
}

/**
 * Every `*.test` name is this machine, and no other name resolves. The extension's default relay address
 * leads to `defaultRelayPort` or nowhere, so a test never meets a relay that it did not start.
 */
export function chromiumFlags(defaultRelayPort?: number): string[] {
  const rules = [
    `MAP localhost:${DEFAULT_PORT} ${defaultRelayPort ? `127.0.0.1:${defaultRelayPort}` : "~NOTFOUND"}`,
    ...["localhost", "127.0.0.1", "*.test"].map((host) => `MAP ${host} 127.0.0.1`),
    "MAP * ~NOTFOUND",
  ];
  return [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--no-proxy-server",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    `--host-resolver-rules=${rules.join(", ")}`,
  ];
}

export async function launchChromium(profile: string, options: ContextOptions): Promise<BrowserContext> {
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: chromiumPath(),
    headless: true,
    ...options,
  });
  context.setDefaultTimeout(PATIENCE_MS);
  return context;
}

export function makeProfile(): string {
  return mkdtempSync(join(tmpdir(), "couchkey-profile-"));
}

export function removeProfile(profile: string): Promise<void> {
  return rm(profile, { recursive: true, force: true, maxRetries: 5 });
}
