import { describe, expect, test } from "vitest";
import { refused, useRig } from "./support/rig.ts";

const NETFLIX = "https://www.netflix.com";
const rig = useRig();

describe("browsing the Netflix stand-in", () => {
  const onScreen = (screen) => expect.poll(() => rig.state().browsing?.screen).toBe(screen);
  const ask = (type, fields = {}) => rig.send(type, { target: rig.state().browsing?.target, ...fields });
  const rowTitles = async (offset) =>
    (await ask("browse", { offset })).catalogue?.rows.map(({ title }) => title);

  test.each(["new", "old"])("from the profile gate to a film, in the %s markup", async (markup) => {
    const tab = await rig.open(`${NETFLIX}/browse?gate=1&markup=${markup}`);
    await onScreen("profiles");
    const { profiles } = (await ask("browse")).catalogue;
    expect(profiles).toMatchObject([
      { name: "Main", locked: false },
      { name: "Locked", locked: true },
    ]);
    expect(await ask("chooseProfile", { profile: profiles[1].id })).toEqual(refused("profile-locked"));
    expect(await ask("chooseProfile", { profile: profiles[0].id })).toEqual({ ok: true });
    await onScreen("home");

    const { rows, next } = (await ask("browse")).catalogue;
    expect(rows[0].items).toEqual([
      { id: "100", title: "Harbour Lights", artwork: "https://art.nflxso.net/100.jpg" },
      { id: "500", title: "The Long Field", artwork: "https://art.nflxso.net/500.jpg" },
    ]);
    const { revision } = rig.state().browsing;
    expect(await rowTitles(next)).toEqual(["Row 5", "Row 6"]);
    await expect.poll(() => rig.state().browsing.revision).not.toBe(revision);
    expect(await rowTitles(8)).toEqual(["Row 9"]);

    expect(await ask("search", { query: "field & more" })).toEqual({ ok: true });
    await expect.poll(() => rowTitles(0)).toEqual(["Results"]);
    expect(await ask("playTitle", { title: "../signout" })).toEqual(refused("not-offered"));
    expect(await ask("playTitle", { title: "500" })).toEqual({ ok: true });
    await rig.sees({ title: "The Long Field" });
    expect(await ask("openHome")).toEqual({ ok: true });
    await onScreen("home");
    expect(tab.page.url()).toBe(`${NETFLIX}/browse`);
  });

  test("a trailer is never the film, and is paused only when the option is on", async () => {
    const tab = await rig.open(`${NETFLIX}/browse`);
    const trailer = 'document.querySelector("video")';
    await onScreen("home");
    await tab.until(`${trailer}.currentTime > 1`);
    expect(rig.state()).toMatchObject({ media: null, sources: [] });

    await rig.turnOn("pauseTrailers");
    await tab.until(`${trailer}.paused`);
    await tab.page.reload();
    await tab.until(`${trailer}?.paused && ${trailer}.readyState > 2`);
    await tab.run(`document.onclick = () => ${trailer}.play(); 0`);
    await tab.page.mouse.click(50, 50);
    await tab.until(`${trailer}.currentTime > 1.5`);

    await tab.page.goto(`${NETFLIX}/watch/500`);
    await rig.sees({ title: "The Long Field" });
    await rig.do("play");
    await tab.until("truth().position > 0.5");
  });
});
