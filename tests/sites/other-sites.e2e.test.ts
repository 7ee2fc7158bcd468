import { describe, expect, test } from "vitest";
import { near, refused, useRig } from "./support/rig.ts";

const YOUTUBE = "https://www.youtube.com";
const rig = useRig();

async function watch(path = "watch?v=first") {
  const tab = await rig.open(`${YOUTUBE}/${path}`);
  await rig.sees({ title: "The first video", subtitle: "A channel" });
  await tab.until('[...document.querySelectorAll("video")].every((video) => video.readyState > 2)');
  return tab;
}

describe("the YouTube stand-in", () => {
  test.each(["watch?v=first&list=1", "shorts/first"])(
    "steps through %s, and the volume lasts",
    async (path) => {
      const tab = await watch(path);
      await rig.do("setVolume", { level: 0.25 });
      await rig.do("next");
      expect(rig.media()).toMatchObject({
        volume: 0.25,
        artwork: "https://i.ytimg.com/vi/second/hqdefault.jpg",
      });
      expect(await tab.run("truth()")).toMatchObject({ id: "second", volume: 0.25 });
      await rig.do("previous");
      expect(await tab.run("truth().id")).toBe("first");
      await tab.page.reload();
      await tab.until("truth().volume === 0.25");
      await tab.run("localStorage.clear()");
    },
  );

  test("chooses captions although the player's own list is empty", async () => {
    const tab = await watch();
    const { options } = rig.media().subtitles;
    expect(options.map(({ label }) => label)).toEqual(["English", "English (auto-generated)"]);
    await rig.do("setSubtitles", { track: options[1].id });
    expect(await tab.run("truth().captions")).toEqual({ languageCode: "en", kind: "asr" });
    await rig.do("setSubtitles", { track: null });
    expect(await tab.run("truth().captions")).toEqual({});
  });

  test("an ad is called an ad, keeps the video's clock and offers no skip", async () => {
    const tab = await watch();
    await rig.do("seek", { position: 50 });
    await rig.do("play");
    await tab.run("site.startAd()");
    await rig.sees({ ad: true, status: "playing", position: near(51, 3), duration: 120, prompts: [] });
    expect(await rig.send("seek", { position: 90 })).toEqual(refused("in-ad"));
    await rig.do("pause");
    await rig.do("play");
    await tab.run("site.endAd()");
    await rig.sees({ ad: false });
  });

  test("a live stream has a window and no duration", async () => {
    const tab = await watch("watch?v=first&live");
    await rig.sees({ duration: null, live: { start: 10, end: 100, atEdge: false } });
    await rig.do("goLive");
    expect(await tab.run("truth()")).toMatchObject({ position: near(98, 2), paused: false });
  });

  test("a preview on the home page is not shown", async () => {
    const tab = await rig.open(`${YOUTUBE}/`);
    await tab.until('document.querySelector("video").currentTime > 0.5');
    await expect.poll(() => rig.siteCheck()).toContain("Adapter: youtube");
    expect(rig.media()).toBeNull();
  });
});

test.each(["https://www.disneyplus.com/play/1", "https://www.primevideo.com/detail/1"])(
  "the stand-in at %s skips an intro",
  async (url) => {
    const tab = await rig.open(url);
    await rig.sees({ prompts: [], duration: near(120) });
    await rig.do("play");
    await tab.run("site.offerSkip()");
    await rig.sees({ prompts: ["skip-intro"] });
    await rig.do("answerPrompt", { prompt: "skip-intro" });
    expect(await tab.run("truth().position")).toEqual(near(31, 2));
  },
);
