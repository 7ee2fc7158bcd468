/** The shipped extension and the shipped app, each in its own Chromium, with the hostile relay between them. */
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { equal, randomBytes, toBase64Url } from "../../crypto/bytes.ts";
import { bytesOf } from "../../protocol/fields.ts";
import { parsePairingLink } from "../../protocol/pairing-link.ts";
import { launchDesktop } from "../support/desktop.ts";
import { HeadlessRemote, pairHeadless } from "../support/headless-remote.ts";
import { launchPhone, pairPhone } from "../support/phone.ts";
import { startRelay } from "../support/relay.ts";
import { until } from "../support/until.ts";
import {
  helloAs,
  reflected,
  SOME_EPHEMERAL,
  welcomeAsPlayer,
  withEachByteAltered,
  withFields,
  withVersion,
} from "./forgeries.ts";
import { frameOf, sentBy } from "./hostile-relay.ts";
import { startSocketRelay } from "./socket-relay.ts";

const NAME = "Kitchen phone";
let site, sockets, relay, desktop, film, remote, playerKey, remoteKey;

const fromRemote = (type?: string) => sentBy(remoteKey, type);
const fromPlayer = (type?: string) => sentBy(playerKey, type);
const playerLogins = () => sockets.logins.filter((key) => equal(key, playerKey)).length;

/** Every volume that the video element has had since the test began, in percent. */
const volumes = () => film.evaluate(() => window.volumes);
const setVolume = (percent: number, from = remote) =>
  from.control({ type: "setVolume", level: percent / 100 });

async function openFilm() {
  film = await desktop.open(`${site.url}try`);
  await film.locator("video").evaluate((video) => {
    window.volumes = [];
    video.addEventListener("volumechange", () => window.volumes.push(Math.round(video.volume * 100)));
    return video.play();
  });
}

/** A tap may be lost while the ends find each other again, so this tries until one is confirmed. */
async function regainControl(percent: number) {
  relay.behave();
  await until(async () => (await setVolume(percent)).ok, "control to come back");
  await expect.poll(async () => (await volumes()).at(-1)).toBe(percent);
}

/** Ends a test. The last command goes the same way as any wrong one before it, so none can still be on its way. */
async function expectOnly(percents: number[]) {
  await regainControl(99);
  expect(await volumes()).toEqual([...percents, 99]);
}

/** Taps, and returns all that the remote has sent once the taps are among it. Nothing has been delivered. */
async function holdTaps(...percents: number[]) {
  const { target } = await remote.untilMedia();
  const held = relay.hold(fromRemote());
  for (const percent of percents) void remote.send({ type: "setVolume", target, level: percent / 100 });
  await until(() => held.length >= percents.length, "the taps");
  return held;
}

/** Shows that an attack reached the extension: its audit log counts `reason` more often than before. */
async function expectLogged(reason: string, attack: () => unknown) {
  const log = (await desktop.options()).section("Audit log");
  await log.getByText("Pairing authorized").or(log.getByText("Connected")).first().waitFor();
  const times = async () => {
    const line = (await log.innerText()).split("\n").find((one) => one.includes(reason));
    return line ? Number(/([\d,]+) times/.exec(line)?.[1].replace(",", "") ?? 1) : 0;
  };
  const before = await times();
  await attack();
  await expect.poll(times).toBeGreaterThan(before);
}

/** Makes the remote shake hands anew, and returns the types of what it sends until it has tried twice. */
async function framesOfTwoTries() {
  remote.remote.resume();
  const before = relay.seen.length;
  const hellos = () => relay.seen.slice(before).filter(fromRemote("hello"));
  void remote.send({ type: "setVolume", target: "any", level: 0.13 });
  await until(() => hellos().length >= 2, "a second hello");
  const sent = relay.seen.slice(relay.seen.indexOf(hellos()[0])).filter(fromRemote());
  return new Set(sent.map((frame) => frameOf(frame).type));
}

beforeAll(async () => {
  // The honest relay only serves the app and the film.
  [site, sockets] = await Promise.all([startRelay(), startSocketRelay()]);
  relay = sockets.relay;
  desktop = await launchDesktop({ relay: sockets.url, app: site.url });
  await openFilm();
  remote = await pairHeadless(desktop, { name: NAME });
  remoteKey = remote.remote.signer.publicKey;
  playerKey = bytesOf(remote.remote.connection.route.player);
});

afterAll(async () => {
  remote?.close();
  await Promise.all([desktop?.close(), site?.stop(), sockets?.close()]);
});

beforeEach(async () => {
  // A fresh channel has its first heartbeat 20 s away, so no ping slips in among a test's frames.
  relay.behave();
  remote.remote.resume();
  await film.locator("video").evaluate((video) => (video.volume = 1));
  await regainControl(50);
  await film.evaluate(() => (window.volumes = []));
});

test("the app's taps, repeated at once and afterwards, move the video once", async () => {
  const phone = await launchPhone();
  try {
    await pairPhone(desktop, phone);
    await phone.button("Pause").waitFor();
    const phoneKey = sockets.logins.at(-1);
    const taps = relay.rewrite(sentBy(phoneKey), (frame) => [frame, frame]);
    const isPaused = () => film.locator("video").evaluate((video) => video.paused);
    await phone.button("Pause").click();
    await expect.poll(isPaused).toBe(true);
    const upToPause = [...taps];
    await phone.button("Play").click();
    await expect.poll(isPaused).toBe(false);

    await expectLogged("seen before", () => relay.inject(...upToPause));
    await expectOnly([]);
    expect(await isPaused()).toBe(false);
  } finally {
    await phone.close();
  }
});

test.each([
  ["worker", () => desktop.stopWorker()],
  ["browser", () => desktop.restart().then(openFilm)],
])("a conversation repeated after the %s restarts moves nothing", async (_, restart) => {
  await setVolume(11);
  await setVolume(12);
  const sent = relay.seen.filter(fromRemote());
  const [hello, ...sealed] = sent.slice(sent.findLastIndex(fromRemote("hello")));
  const before = playerLogins();
  relay.hold(fromRemote());
  await restart();
  await desktop.options();
  await until(() => playerLogins() > before, "the player to log in again");
  await film.evaluate(() => (window.volumes = []));

  const welcomes = relay.hold(fromPlayer("welcome"));
  relay.inject(...sealed, hello);
  await until(() => welcomes.length > 0, "an answer to the old hello");
  await expectLogged("seal did not hold", () => relay.inject(...sealed));
  await expectOnly([]);
});

test("reordered commands end the channel, and neither runs", async () => {
  const held = await holdTaps(11, 12);
  await expectLogged("earlier frame was missing", () => relay.inject(...held.toReversed()));
  await expectOnly([]);
});

test("reflected frames move nothing, and cost no tap", async () => {
  const mirrored = relay.rewrite(
    () => true,
    (frame) => [reflected(frame), frame],
  );
  expect(await setVolume(11)).toEqual({ ok: true });
  expect([mirrored.some(fromRemote()), mirrored.some(fromPlayer())]).toEqual([true, true]);
  await expectOnly([11]);
});

test("a command held past the limit is refused", async () => {
  const held = await holdTaps(11);
  await sleep(5100);
  await expectLogged("more than 5 seconds old", () => relay.inject(held[0]));
  await expectOnly([]);
});

test("a command with any byte altered moves nothing", async () => {
  const held = await holdTaps(11);
  await expectLogged("seal did not hold", () => relay.inject(...withEachByteAltered(held[0])));
  await expectOnly([]);
});

test("a lie about the sender lends a viewer no control", async () => {
  const viewer = await pairHeadless(desktop, { name: "Visitor's phone", role: "viewer" });
  const lies = relay.rewrite(sentBy(viewer.remote.signer.publicKey), (frame) => ({
    ...frame,
    sender: remoteKey,
  }));
  expect(await setVolume(11, viewer)).toEqual({ ok: false, reason: "forbidden" });
  expect(lies.length).toBeGreaterThan(0);
  viewer.close();
  await expectOnly([]);
});

test.each([
  ["swaps the remote's ephemeral key", () => relay.rewrite(fromRemote("hello"), swapEphemeral)],
  ["swaps the player's ephemeral key", () => relay.rewrite(fromPlayer("welcome"), swapEphemeral)],
  [
    "answers as the player",
    () => relay.divert(fromRemote("hello"), async (hello) => relay.inject(await welcomeAsPlayer(hello))),
  ],
  [
    "offers the player an older version",
    () => relay.rewrite(fromRemote("hello"), (hello) => withVersion(hello, 0)),
  ],
  ["offers the remote an older version", () => relay.rewrite(fromPlayer(), (frame) => withVersion(frame, 0))],
])("a relay that %s gets nothing but hellos", async (_, misbehave) => {
  misbehave();
  expect(await framesOfTwoTries()).toEqual(new Set(["hello"]));
  expect(relay.seen.every(({ bytes }) => bytes[0] === 1)).toBe(true);
  relay.behave();
  remote.remote.resume();
  await expectOnly([]);
});

function swapEphemeral(frame) {
  return withFields(frame, { ephemeral: SOME_EPHEMERAL });
}

test("a relay that races a pairing is not offered for Authorize", async () => {
  const options = await desktop.options();
  const link = await options.pairingLink();
  const [guest, racer] = await Promise.all([
    HeadlessRemote.open({ name: NAME }),
    HeadlessRemote.open({ name: NAME }),
  ]);
  const held = relay.hold(sentBy(guest.remote.signer.publicKey));
  await guest.openLink(link);
  const { pairingMac } = frameOf(await until(() => held[0], "the guest's hello"));

  relay.inject(helloAs(racer.remote.signer.publicKey, playerKey, { pairingMac }));
  await racer.remote.pair({ ...parsePairingLink(link), secret: toBase64Url(randomBytes(16)) });
  await racer.untilPhase("denied");
  expect(await options.button("Authorize").count()).toBe(0);

  relay.behave();
  relay.inject(...held);
  await options.button("Authorize").waitFor();
  const shown = await options.section("Pairing").innerText();
  expect([guest, racer].map((one) => shown.replace(/\s/g, "").includes(one.fingerprint))).toEqual([
    true,
    false,
  ]);
  const { secret } = parsePairingLink(link);
  expect(relay.canRead([secret, bytesOf(secret)])).toEqual([]);
  await options.authorize();
  for (const one of [guest, racer]) one.close();
  await expectOnly([]);
});

test("an authorized remote keeps working through a flood of handshakes", async () => {
  const percents = [11, 12, 13, 14, 15];
  await expectLogged("Too many handshakes", async () => {
    for (const percent of percents) {
      for (let count = 0; count < 200; count++) {
        relay.inject(helloAs(randomBytes(32), playerKey), helloAs(remoteKey, playerKey));
      }
      expect(await setVolume(percent)).toEqual({ ok: true });
    }
  });
  await expectOnly(percents);
});

test("in all of that, no title, name or command could be read on the wire", async () => {
  const { name, state } = remote.status.snapshot;
  expect(state.media.title).toBe("Couchkey test clip");
  const secrets = [
    state.media.title,
    state.media.site,
    name,
    NAME,
    "Visitor's phone",
    "setVolume",
    '"pause"',
  ];
  expect(relay.canRead([...secrets, remoteKey])).toEqual([remoteKey]);
});
