import type { FullscreenNotice } from "./messages.ts";

/** Tells the worker of signs that somebody at the computer wants out of fullscreen, or `orphaned` if it has gone. */
export function watchForExit(signal: AbortSignal, orphaned: () => void): void {
  const notify = (event: Event, media: FullscreenNotice["media"]): void => {
    if (!event.isTrusted) return;
    if (chrome.runtime?.id) chrome.runtime.sendMessage({ media }).catch(() => {});
    else orphaned();
  };
  const options = { capture: true, signal };
  addEventListener("keydown", (event) => event.key === "Escape" && notify(event, "escape-pressed"), options);
  if (window === top) addEventListener("resize", (event) => notify(event, "resized"), options);
}
