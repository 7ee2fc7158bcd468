import type { Page } from "playwright-core";
import { afterAll, beforeAll, expect } from "vitest";
import { type Desktop, launchDesktop } from "../support/desktop.ts";
import { launchPhone, onHost, type Phone } from "../support/phone.ts";
import { type RunningRelay, startRelay } from "../support/relay.ts";
import { startProxy, type TcpProxy } from "./proxy.ts";
import { Video } from "./video.ts";

/** A secure context with WebCrypto, and plain HTTP as on every phone at home. */
export const HOSTS = ["localhost", "phone.test"];

export interface LivingRoom {
  relay: RunningRelay;
  /** Between the relay and every remote. */
  network: TcpProxy;
  desktop: Desktop;
  phone: Phone;
  video: Video;
}

/** The shipped relay, extension and app for the tests of one suite. The phone is not paired yet. */
export function livingRoom(host: string): LivingRoom {
  const room = {} as LivingRoom;
  beforeAll(async () => {
    room.relay = await startRelay();
    room.network = await startProxy(room.relay.port);
    room.desktop = await launchDesktop({ relay: room.relay.url, app: onHost(room.relay.url, host) });
    await (await room.desktop.options()).setAddresses({ remoteRelay: onHost(room.network.url, host) });
    room.video = await Video.open(room.desktop, room.relay);
    // A tab in the background draws about once a second, and each click waits for two frames.
    await (await room.desktop.options()).page.bringToFront();
    room.phone = await launchPhone();
  });
  afterAll(async () => {
    await Promise.all([room.phone?.close(), room.desktop?.close()]);
    room.network?.close();
    await room.relay?.stop();
  });
  return room;
}

/** Waits until the phone's status chain shows that link in that state. */
export function chainShows(page: Page, link: string, state: string): Promise<void> {
  const chain = page.getByRole("list", { name: "Connection" });
  return chain.getByText(`${link}: ${state}`).waitFor({ state: "attached", timeout: 60_000 });
}

/** A paused video is played and paused again from the phone. */
export async function expectControl({ phone, video }: Pick<LivingRoom, "phone" | "video">): Promise<void> {
  await chainShows(phone.page, "Video", "working");
  expect((await video.facts()).paused).toBe(true);
  await phone.button("Play").tap();
  await video.becomes({ paused: false });
  await phone.button("Pause").tap();
  await video.becomes({ paused: true });
}

export async function fingerprintIn(place: Pick<Page, "locator">): Promise<string> {
  return (await place.locator(".fingerprint").first().textContent()) ?? "";
}

/** Puts the video at a known place, and waits until the phone has heard of it. */
export async function cue({ phone, video }: LivingRoom, seconds: number): Promise<void> {
  await video.set({ paused: true, currentTime: seconds });
  await expect.poll(async () => Number(await phone.slider("Position").inputValue())).toBeCloseTo(seconds, 0);
}
