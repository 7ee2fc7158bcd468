/** Tap to result through the shipped relay and extension, beside the same path with no cryptography. */
import { fileURLToPath } from "node:url";
import { bundleForBrowser } from "../../../scripts/build/bundle.ts";
import { onHost } from "../../support/phone.ts";
import { until } from "../../support/until.ts";
import { launchRival, openClip } from "../browsers.ts";
import { withCleanup } from "../cleanup.ts";
import { NO_TARGET, ratioRow, timeRatioRow } from "../compare.ts";
import { bareWs } from "../relay/contenders.ts";
import { servePage } from "../serve.ts";

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const percentile = (times: number[], share: number) =>
  times.toSorted((a, b) => a - b)[Math.ceil(times.length * share) - 1];

export function tapRows({ quick, room }) {
  const [rounds, taps] = quick ? [2, 8] : [5, 120];
  return withCleanup(async (defer) => {
    const forwarder = await bareWs.start();
    defer(() => forwarder.stop());
    const forwarderUrl = `ws://127.0.0.1:${forwarder.port}`;
    const { outputFiles } = await bundleForBrowser({ entryPoints: [here("page.ts")], write: false });
    const page = await servePage(
      defer,
      '<!doctype html><script type="module" src="script.js"></script>',
      outputFiles[0].text,
    );

    const [{ relay, desktop, phone }, rival] = await Promise.all([
      room(),
      launchRival(defer, here("plain-extension")),
    ]);
    const [clip] = await Promise.all([openClip(desktop.context, relay.url), openClip(rival, relay.url)]);
    defer(() => Promise.all([clip.close(), phone.page.goto("about:blank")]));
    const worker = await until(() => rival.serviceWorkers()[0], "the plain extension's worker");
    await until(() => worker.evaluate(() => self.hasTab()), "the plain extension's tab");
    await worker.evaluate((url) => self.dial(url), forwarderUrl);

    /** For each round, Couchkey's times and the plain path's. */
    async function measure(signer: string, hostname: string) {
      const options = await desktop.options();
      const link = await options.pairingLink();
      await phone.page.goto(onHost(page, hostname));
      const kind = await phone.page.evaluate((args) => window.bench.connect(...args), [link, forwarderUrl]);
      if (kind !== signer) throw new Error(`The signer on ${hostname} is ${kind}, not ${signer}.`);
      await options.authorize({ role: "owner" });
      await desktop.closeOptions();
      await phone.page.waitForFunction(() => window.bench.isLive());
      const results = [];
      for (let round = 0; round <= rounds; round++) {
        results.push(await phone.page.evaluate((taps) => window.bench.round(taps), taps));
      }
      // The first round warms up.
      return (share: number) =>
        results[0].map((_, side) => results.slice(1).map((times) => percentile(times[side], share)));
    }

    const webCrypto = await measure("webcrypto", "localhost");
    const tweetnacl = await measure("tweetnacl", "phone.test");
    const plain = "the same path with no cryptography";
    const [ours, bare, signedOnly] = webCrypto(0.5);
    return [
      ratioRow(
        "A tap with only a WebCrypto signature and its check, median",
        plain,
        NO_TARGET,
        signedOnly,
        bare,
        "ms",
      ),
      timeRatioRow("Tap to result, WebCrypto signer, median", plain, 1.5, ours, bare),
      timeRatioRow("Tap to result, WebCrypto signer, p99", plain, 2, ...webCrypto(0.99)),
      timeRatioRow(
        "Tap to result, tweetnacl signer, median",
        `${plain} but one tweetnacl signature`,
        1.25,
        ...tweetnacl(0.5),
      ),
    ];
  });
}
