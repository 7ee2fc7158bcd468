/** What a page with no media pays for the extension. A second bare browser shows how large the noise is. */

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
  // Until painted: the load event comes before or after a layout by chance, which doubles its time.
  return page.evaluate(async () => {
    await new Promise((resolve) => requestAnimationFrame(() => requestIdleCallback(resolve)));
    return performance.now();
  });
}

export function pageLoadRows({ quick, room }) {
  const [rounds, loads] = quick ? [1, 1] : [7, 10];
  return withCleanup(async (defer) => {
    const url = await servePage(defer, PAGE);
    const [{ desktop }, ...rivals] = await Promise.all([room(), launchRival(defer), launchRival(defer)]);
    await desktop.closeOptions();
    const pages = await Promise.all([desktop.context, ...rivals].map((browser) => browser.newPage()));
    defer(() => pages[0].close());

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
