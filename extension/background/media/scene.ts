/** The tabs, in the form that remotes are shown. */
import type { PlayerState } from "../../../protocol/state.ts";
import type { Frame, Source } from "./frame.ts";

const MAX_LISTED_SOURCES = 32;

interface Scene {
  sources: Source[];
  chosen: Source | undefined;
  browsable: Frame | undefined;
  fillsWindow: boolean;
  sleepAt: number | undefined;
  allowOpenLinks: boolean;
}

export function describeScene(scene: Scene): PlayerState {
  const { sources, chosen, browsable } = scene;
  const browsing = browsable?.report?.browsing;
  // With more than fit, the chosen one is still listed.
  const listed = sources.filter((source, index) => index < MAX_LISTED_SOURCES - 1 || source === chosen);
  return {
    media: chosen ? { ...chosen.media, fullscreen: chosen.media.fullscreen || scene.fillsWindow } : null,
    can: ["setSleepTimer", "chooseSource", ...(scene.allowOpenLinks ? ["openLink"] : [])],
    sleepAt: scene.sleepAt,
    sources: listed.map(({ media: { target, site, title }, standing: { playing } }) => ({
      target,
      site,
      title,
      playing,
    })),
    browsing: browsable && browsing && { ...browsing, target: browsable.siteTarget, site: browsable.site },
  };
}
