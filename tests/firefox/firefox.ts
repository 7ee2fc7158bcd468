import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { type Browser, launch, type Page } from "puppeteer-core";
import { DEFAULT_PORT } from "../../protocol/relay-address.ts";
import { DIST } from "../../scripts/build/bundle.ts";
import { ensureProgram } from "../support/system-packages.ts";
import { until } from "../support/until.ts";

/** Beyond what Puppeteer turns off. */
const NO_BACKGROUND_TRAFFIC = {
  "app.normandy.enabled": false,
  "browser.region.network.url": "",
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.blocklist.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.trr.mode": 5,
  "toolkit.telemetry.enabled": false,
};

/**
 * Loopback and `*.test`, which is loopback too, are dialled directly. All else goes to a proxy that hangs up.
 * The extension's default relay address leads nowhere, so a test never meets a relay that it did not start.
 */
function loopbackOnly(proxyPort: number) {
  return {
    "network.dns.forceResolve": "127.0.0.1",
    "network.proxy.type": 1,
    "network.proxy.http": "127.0.0.1",
    "network.proxy.http_port": proxyPort,
    "network.proxy.ssl": "127.0.0.1",
    "network.proxy.ssl_port": proxyPort,
    "network.proxy.no_proxies_on": ".test",
    "network.proxy.allow_bypass": false,
    "network.proxy.failover_direct": false,
    "network.security.ports.banned": `${DEFAULT_PORT}`,
  };
}

export async function launchFirefox(prefs = {}): Promise<Browser> {
  const deadEnd = createServer((socket) => socket.destroy()).unref();
  await once(deadEnd.listen(0, "127.0.0.1"), "listening");
  const browser = await launch({
    browser: "firefox",
    executablePath: ensureProgram("firefox-esr", "firefox-esr"),
    headless: true,
    extraPrefsFirefox: {
      ...NO_BACKGROUND_TRAFFIC,
      ...loopbackOnly((deadEnd.address() as AddressInfo).port),
      ...prefs,
    },
  });
  return browser.on("disconnected", () => void deadEnd.close());
}

export async function open(browser: Browser, url: string): Promise<Page> {
  const page = await browser.newPage();
  await page.goto(url);
  return page;
}

/** A control by its accessible name. */
export function control(page: Page, role: string, name: string) {
  return page.locator(`::-p-aria([name="${name}"][role="${role}"])`);
}

export function textOf(page: Page): Promise<string> {
  // biome-ignore lint/performance/useDomNodeTextContent: only the text that a person sees may count.
  return page.evaluate(() => document.body.innerText);
}

/** Installs the shipped build. Resolves with the options page, which it opens by itself. */
export async function installExtension(browser: Browser): Promise<Page> {
  await browser.installExtension(join(DIST, "extension/firefox"));
  return until(async () => {
    for (const page of await browser.pages()) {
      // Puppeteer is not told of this navigation, so `page.url()` stays blank.
      const address = await page.evaluate(() => location.href).catch(() => "");
      if (/^moz-extension:.*options\.html/.test(address)) return page;
    }
  }, "the options page to open");
}
