import { chromiumFlags, launchChromium, makeProfile, removeProfile } from "../support/chromium.ts";
import { launchDesktop } from "../support/desktop.ts";
import { launchPhone } from "../support/phone.ts";
import { startRelay } from "../support/relay.ts";

/** The shipped relay, a computer with the shipped extension, and a phone. */
export async function openRoom(defer) {
  const relay = await startRelay();
  defer(() => relay.stop());
  const [desktop, phone] = await Promise.all([launchDesktop({ relay: relay.url }), launchPhone()]);
  defer(() => Promise.all([desktop.close(), phone.close()]));
  return { relay, desktop, phone };
}

/** A desktop browser launched as the one with Couchkey is, with another extension or none. */
export async function launchRival(defer, extensionDir?: string) {
  const profile = makeProfile();
  defer(() => removeProfile(profile));
  const context = await launchChromium(profile, {
    args: [...chromiumFlags(), ...(extensionDir ? [`--load-extension=${extensionDir}`] : [])],
    ignoreDefaultArgs: ["--disable-extensions"],
    viewport: { width: 1100, height: 900 },
  });
  defer(() => context.close());
  return context;
}

/** The relay's clip, started once and paused, so that it is what a remote controls. */
export async function openClip(context, relayUrl: string) {
  const page = await context.newPage();
  await page.goto(`${relayUrl}try`);
  await page.locator("video").evaluate((video) => video.play().then(() => video.pause()));
  // Drawing the native controls with no GPU costs more than a whole tap, and would hide the difference.
  await page.locator("video").evaluate((video) => video.removeAttribute("controls"));
  return page;
}
