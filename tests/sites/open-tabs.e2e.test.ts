/** Tabs that were open before the extension started. */
import { expect, test } from "vitest";
import { EXTENSION_ID } from "../support/desktop.ts";
import { FILM, film } from "./support/pages.ts";
import { useRig } from "./support/rig.ts";

const rig = useRig();

/** Turns the extension off on the browser's own page for that, runs `meanwhile`, and turns it on again. */
async function whileOff(meanwhile) {
  const page = await rig.desktop.open("chrome://extensions");
  const enable = (on) => page.evaluate(`chrome.management.setEnabled("${EXTENSION_ID}", ${on})`);
  await page.evaluate("chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true })");
  await enable(false);
  return meanwhile().finally(() => rig.across(() => enable(true)));
}

test("media from before an install is found, also in a closed shadow root, and so is a catalogue", async () => {
  const tab = await whileOff(async () => {
    await rig.open("https://www.netflix.com/browse?gate=1");
    const tab = await rig.show(
      `<title>Closed</title><div><template shadowrootmode="closed"><video ${FILM} onloadeddata="window.root = this.parentNode"></video></template></div>`,
    );
    await tab.until("window.root");
    return tab;
  });
  await rig.sees({ title: "Closed" });
  await rig.do("play");
  expect(await tab.run("[root.firstChild.paused, root.childNodes.length]")).toEqual([false, 1]);
  await expect.poll(() => rig.state().browsing?.screen).toBe("profiles");
});

test("after an update, one copy of the scripts acts, and Media Session handlers are still known", async () => {
  const tab = await rig.show(`${film()}<script>
    navigator.mediaSession.setActionHandler("nexttrack", () => (document.title += " next"));
  </script>`);
  await rig.sees({ title: "A film" });
  await rig.do("setFullscreen", { on: true });
  await tab.until("film.clientWidth === innerWidth");
  await whileOff(async () => {
    await tab.page.keyboard.press("Escape");
    await tab.until("film.clientWidth === 640");
  });
  await rig.sees({ title: "A film" });
  await rig.do("next");
  expect(await tab.run("document.title")).toBe("A film next");
  await rig.do("setFullscreen", { on: true });
  await tab.until("film.clientWidth === innerWidth");
  await tab.page.keyboard.press("Escape");
  await rig.sees({ fullscreen: false });
});
