/** Things the driver keeps true as a page changes under it. */
import { fillFrame, parentOf } from "../fill.ts";
import type { Player } from "./adapter.ts";

/** The outermost ancestor of about the video's size: the site's player, with its subtitles and controls. */
function boxAround(video: HTMLElement): HTMLElement {
  const inner = video.getBoundingClientRect();
  let box = video;
  for (let next = parentOf(video); next && next !== document.body; next = parentOf(next)) {
    const { width, height } = next.getBoundingClientRect();
    if (width > inner.width * 1.1 || height > inner.height * 1.1) break;
    if (width >= inner.width * 0.9 && height >= inner.height * 0.9) box = next;
  }
  return box;
}

/** Keeps the current video stretched over its frame, also when the site replaces the element. */
export class Filler {
  #filled: { element: HTMLElement; undo(): void } | undefined;

  fill(player: Player | undefined): void {
    const element = player?.kind === "video" && player.element.isConnected ? player.element : undefined;
    if (element === this.#filled?.element) return;
    this.#filled?.undo();
    this.#filled = element && { element, undo: fillFrame(element, player?.box ?? boxAround(element)) };
  }
}

/** A site that insists on its own speed wins after this many rounds. */
const MAX_RATE_ROUNDS = 4;
const RELOAD_WINDOW_MS = 1000;

/** Players drop to normal speed when they reload a stream. A change at any other time is a person's. */
export class RateKeeper {
  #wanted: { identity: string; rate: number; rounds: number } | undefined;
  #loadingAt = Number.NEGATIVE_INFINITY;

  remember(identity: string, rate: number): void {
    this.#wanted = { identity, rate, rounds: 0 };
  }

  forget(): void {
    this.#wanted = undefined;
  }

  keep(player: Player): void {
    if (player.status === "buffering" || player.ad) this.#loadingAt = performance.now();
    const wanted = this.#wanted;
    if (!wanted || player.ad || player.rate === wanted.rate) return;
    const wasReset = player.rate === 1 && performance.now() - this.#loadingAt < RELOAD_WINDOW_MS;
    if (wasReset && wanted.identity === player.identity && wanted.rounds++ < MAX_RATE_ROUNDS) {
      player.setRate?.(wanted.rate);
    } else {
      this.forget();
    }
  }
}

export class TrailerPauser {
  readonly #paused = new WeakSet<HTMLMediaElement>();
  readonly #wanted = new WeakSet<HTMLMediaElement>();

  pause(elements: Iterable<HTMLMediaElement>): void {
    for (const element of elements) {
      if (element.paused || this.#wanted.has(element)) continue;
      // Started again just after a click: somebody wants to see it.
      if (this.#paused.has(element) && navigator.userActivation.isActive) {
        this.#wanted.add(element);
      } else {
        this.#paused.add(element);
        element.pause();
      }
    }
  }
}
