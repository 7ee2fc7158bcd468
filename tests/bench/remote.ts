/** The shipped remote, paired with the shipped extension: how fast it opens, what it loads, what it is sent. */
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { openClip } from "./browsers.ts";
import { withCleanup } from "./cleanup.ts";
import { timeRatioRow } from "./compare.ts";
import { spreadOf } from "./row.ts";
import { startSlowLink } from "./slow-link.ts";

const ROUND_TRIP_MS = 100;
/** TCP, the WebSocket upgrade with its challenge, login, hello and welcome, proof and state. */
const ROUND_TRIPS = 5;

export function remoteRows({ quick, room }) {
  return withCleanup(async (defer) => {
    const { relay, desktop, phone } = await room();
    const slowRelay = await startSlowLink(defer, relay.port, ROUND_TRIP_MS);
    await (await desktop.options()).setAddresses({ remoteRelay: slowRelay });
    const clip = await openClip(desktop.context, relay.url);
    const options = await desktop.options();
    await phone.page.goto(await options.pairingLink());
    await phone.button("Pair").waitFor();
    const firstVisit = await sizeRow(phone, "on a first visit, until Pair");
    await phone.button("Pair").click();
    await options.authorize({ role: "owner" });
    await phone.button("Play").waitFor();
    await desktop.closeOptions();

    const opening = await openingRow(phone, relay.url, slowRelay, quick ? 2 : 15);
    const size = await sizeRow(phone, "paired, until its controls work");
    // A quick run has no time to see a heartbeat, and would count nothing.
    return [opening, firstVisit, size, ...(quick ? [] : [await trafficRow(phone, clip, 60)])];
  });
}

async function openingRow({ page }, app: string, slowRelay: string, rounds: number) {
  await page.addInitScript(() => {
    window.liveAt = new Promise((resolve) => {
      new MutationObserver((_, observer) => {
        if (!document.querySelector("[aria-label=Position]")) return;
        observer.disconnect();
        resolve(performance.now());
      }).observe(document, { childList: true, subtree: true });
    });
  });
  const [opening, needed] = [[], []];
  for (let round = 0; round < rounds; round++) {
    await page.goto("about:blank");
    needed.push(ROUND_TRIPS * (await roundTripMs(slowRelay)));
    await page.goto(app, { waitUntil: "commit" });
    opening.push(await page.evaluate(() => window.liveAt));
  }
  const what = "Opening a paired remote until it shows live state, 100 ms round trips, app cached";
  return timeRatioRow(what, `the ${ROUND_TRIPS} round trips that the protocol needs`, 1.25, opening, needed);
}

/** The least of a few requests, of which the first also opens the connection. */
async function roundTripMs(slowRelay: string) {
  const times = [];
  for (let request = 0; request < 3; request++) {
    const start = performance.now();
    await (await fetch(`${slowRelay}api/health`)).text();
    times.push(performance.now() - start);
  }
  return Math.min(...times);
}

/** All that the page has fetched by now. */
async function sizeRow({ page }, when: string) {
  const urls = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  const files = [...new Set(urls)].filter((url) => /\.(js|css)$/.test(url));
  const sizes = await Promise.all(
    files.map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer()).length),
  );
  const kilobytes = sizes.reduce((sum, size) => sum + size) / 1000;
  const detail = `${files.length} files`;
  const what = `The remote's scripts and styles, gzipped, ${when}`;
  return {
    what,
    beside: "",
    value: spreadOf([kilobytes]),
    unit: "KB",
    target: "at most 50 KB",
    holds: kilobytes <= 50,
    detail,
  };
}

async function trafficRow(phone, clip, seconds: number) {
  let frames = 0;
  phone.page.on("websocket", (socket) => socket.on("framereceived", () => frames++));
  await phone.page.reload();
  await phone.button("Play").click();
  await clip.waitForFunction(() => document.querySelector("video").currentTime > 2);
  if (frames === 0) throw new Error("The remote's frames are not being counted.");
  frames = 0;
  await sleep(seconds * 1000);
  const perHour = (frames * 3600) / seconds;
  return {
    what: "Traffic to a remote in steady playback",
    beside: "a full report every 500 ms, 7,200 an hour",
    value: spreadOf([perHour]),
    unit: "an hour",
    target: "at most 400 an hour",
    holds: perHour <= 400,
    detail: `${frames} frames of any kind in ${seconds} s`,
  };
}
