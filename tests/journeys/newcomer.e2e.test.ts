import type { Locator } from "playwright-core";
import { decodeQR } from "qr/decode.js";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { parsePairingLink } from "../../protocol/pairing-link.ts";
import { Desktop } from "../support/desktop.ts";
import type { OptionsPage } from "../support/options-page.ts";
import { launchPhone, onHost, type Phone } from "../support/phone.ts";
import { type RunningRelay, startRelay } from "../support/relay.ts";
import { expectControl } from "./living-room.ts";
import { Video } from "./video.ts";

/** Reads the code from its pixels, as a camera does. */
async function scan(code: Locator): Promise<string> {
  const png = [...(await code.screenshot())];
  const { width, height, data } = await code.page().evaluate(async (png) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(png)]));
    const canvas = new OffscreenCanvas(image.width, image.height).getContext("2d");
    canvas?.drawImage(image, 0, 0);
    const data = canvas?.getImageData(0, 0, image.width, image.height).data;
    return { width: image.width, height: image.height, data };
  }, png);
  return decodeQR({ width, height, data: data ?? new Uint8Array() });
}

describe("a newcomer who types nothing", () => {
  let relay: RunningRelay;
  let desktop: Desktop;
  let phone: Phone;
  let video: Video;
  let options: OptionsPage;
  let wifi: string;
  let cable: string;
  const code = () => options.page.getByRole("img", { name: "QR code" });

  beforeAll(async () => {
    relay = await startRelay();
    [wifi, cable] = [onHost(relay.url, "wifi.test"), onHost(relay.url, "cable.test")];
    desktop = new Desktop({ extensionDir: null, defaultRelayPort: relay.port });
    await desktop.start();
    video = await Video.open(desktop, relay);
    await relay.stop();
    phone = await launchPhone();
  });
  afterAll(() => Promise.all([desktop?.close(), phone?.close(), relay?.stop()]));

  test("is shown the options page, which says how to start a relay", async () => {
    await desktop.install();
    options = await desktop.welcomePage();
    await options.page.getByText("npm start").waitFor();
    expect(await options.link.count()).toBe(0);
  });

  test("gets a code for the best of the relay's addresses as soon as it starts", async () => {
    // The relay listens on loopback alone, so these names stand in for the computer's network addresses.
    relay = await startRelay({ port: relay.port, args: ["--public-url", wifi, "--public-url", cable] });
    const link = await scan(code());
    expect(link).toBe(await options.shownLink());
    expect(link.split("#")[0]).toBe(wifi);
    expect(parsePairingLink(link)).toMatchObject({ relay: wifi, secret: expect.any(String) });
    expect(await options.section("Pairing").innerText()).toMatch(/for another [45]:\d\d/);
  });

  test("can choose another of them, and the choice is remembered", async () => {
    await options.page.getByLabel("Network that the phone is on").selectOption(cable);
    expect(parsePairingLink(await scan(code())).relay).toBe(cable);
    await options.page.reload();
    expect((await options.shownLink()).split("#")[0]).toBe(cable);
  });

  test("scans, taps Pair, clicks Authorize, and controls a tab that was open before the install", async () => {
    await phone.page.goto(await scan(code()));
    await phone.button("Pair").tap();
    await options.authorize();
    await expectControl({ phone, video });
    expect(await options.link.count()).toBe(0);
    expect(await options.page.getByRole("link", { name: "test clip" }).getAttribute("href")).toMatch(
      /\/try$/,
    );
  });

  test("is never left with the previous link after a click on Pair a remote", async () => {
    const links = new Set<string>();
    for (let click = 0; click < 5; click++) links.add(await options.pairingLink());
    expect(links.size).toBe(5);
  });

  test("takes suggestions from a loopback relay that was typed in", async () => {
    await options.setAddresses({ relay: `ws://127.0.0.1:${relay.port}` });
    expect(parsePairingLink(await options.pairingLink()).relay).toBe(cable);
  });

  test("keeps to a loopback app address that was saved, with a warning", async () => {
    await options.setAddresses({ app: relay.url });
    const link = await options.pairingLink();
    expect([link.split("#")[0], parsePairingLink(link).relay]).toEqual([relay.url, relay.url]);
    await options.page.getByText("A phone cannot open this link").waitFor();
  });

  test("takes no suggestion from a relay under any other name, and warns if it serves the app", async () => {
    await options.setAddresses({ relay: wifi, app: "" });
    await options.untilOnline();
    await options.button("Pair a remote").click();
    await options.page.getByText("There is no link yet").waitFor();
    expect(await options.link.count()).toBe(0);

    await options.setAddresses({ app: wifi });
    await options.link.waitFor();
    await options.page.getByText("Whoever serves the app can use your remote's key").waitFor();
  });
});
