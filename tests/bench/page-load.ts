/** What a page with no media pays for the extension. A second bare browser shows how large the noise is. */

import { launchDesktop } from "../support/desktop.ts";
import { startRelay } from "../support/relay.ts";
import { launchRival } from "./browsers.ts";
import { withCleanup } from "./cleanup.ts";
import { interleavedMedians, timeRatioRow } from "./compare.ts";
import { ratioOf } from "./row.ts";
import { servePage } from "./serve.ts";

const ITEM = "<li><h3>Heading</h3><p>Some <a href=#top>linked</a> and <b>bold</b> words.</p></li>";
/** 10,000 elements. */
const PAGE = `<!doctype html><title>Long page</title><ul>${ITEM.repeat(2000)}</ul>`;

async function loadMs(page, url: string) {
  await page.goto(url);
  // Painted too, so that none of this load's work falls into the next browser's turn.
  return page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestIdleCallback(resolve)));
    return performance.getEntriesByType("navigation")[0].loadEventEnd;
  });
}

export function pageLoadRows({ quick }) {
  const [rounds, loads] = quick ? [1, 1] : [7, 6];
  return withCleanup(async (defer) => {
    const [relay, url] = await Promise.all([startRelay(), servePage(defer, PAGE)]);
    defer(() => relay.stop());
    const desktop = await launchDesktop({ relay: relay.url });
    defer(() => desktop.close());
    await desktop.closeOptions();
    const browsers = [desktop.context, await launchRival(defer), await launchRival(defer)];
    const pages = await Promise.all(browsers.map((browser) => browser.newPage()));

    const medians = await interleavedMedians(pages, rounds, loads, (page) => loadMs(page, url));
    const row = timeRatioRow(
      "Page load with the extension, 10,000 elements, no media",
      "without it",
      1.02,
      medians[0],
      medians[1],
    );
    const noise = ratioOf(medians[2], medians[1]);
    return [
      {
        ...row,
        target: `${row.target}, or within the noise`,
        holds: row.holds || row.value.median <= noise.max,
        detail: `${row.detail}; two browsers without it differ by ${noise.min.toFixed(2)}x to ${noise.max.toFixed(2)}x`,
      },
    ];
  });
}
