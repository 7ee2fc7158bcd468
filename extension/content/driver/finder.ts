/** Chooses a frame's main element from those that the hooks have seen. */
import { Activity, pickMain, SHORTEST_PROGRAMME, type Standing } from "../ranking.ts";
import { get } from "./probe.ts";

/** CSS pixels. Anything narrower with no controls is a thumbnail. */
const NARROWEST_PLAYER = 240;

function isSilent(element: HTMLMediaElement): boolean {
  if (element.muted || element.volume === 0) return true;
  const hasNoSound =
    get(element, "mozHasAudio") === false || get(element, "webkitAudioDecodedByteCount") === 0;
  return element.loop && element.readyState >= element.HAVE_CURRENT_DATA && hasNoSound;
}

export function isAloud(element: HTMLMediaElement): boolean {
  return !element.paused && element.readyState > element.HAVE_NOTHING && !isSilent(element);
}

function sizeOf(element: HTMLMediaElement): { width: number; area: number } {
  const { width, height } = element.getBoundingClientRect();
  const hidden = getComputedStyle(element).visibility === "hidden";
  return { width, area: hidden ? 0 : Math.round(width * height) };
}

/** Whether nobody would pick up a remote for this. */
function isIncidental(element: HTMLMediaElement, wasActive: boolean): boolean {
  const { width, area } = sizeOf(element);
  const hasPicture = element.localName === "video" && area > 0;
  if (element.duration < SHORTEST_PROGRAMME && !hasPicture) return true;
  if (element.controls && area > 0) return false;
  // A call, or a camera's preview.
  if (element.srcObject instanceof MediaStream) return true;
  if (wasActive) return false;
  if (!hasPicture) return !isAloud(element) && !(element.currentTime > 0 && !isSilent(element));
  if (width < NARROWEST_PLAYER || element.closest("a[href]")) return true;
  return element.loop && isSilent(element) && (element.autoplay || !element.paused);
}

export function standingOf(element: HTMLMediaElement, { activeAt, held }: Activity): Standing {
  return {
    activeAt,
    held,
    playing: !element.paused,
    ended: element.ended,
    inviting: element.controls || !isSilent(element),
    area: sizeOf(element).area,
  };
}

export class Finder {
  readonly #activities = new WeakMap<HTMLMediaElement, Activity>();
  readonly #onceConnected = new WeakSet<HTMLMediaElement>();

  main(elements: Iterable<HTMLMediaElement>): HTMLMediaElement | undefined {
    const candidates = [...elements]
      .filter((element) => this.#isPresent(element))
      .filter((element) => !isIncidental(element, this.#activityOf(element).activeAt !== null))
      .map((element) => {
        const activity = this.#activityOf(element);
        activity.observe(isAloud(element), performance.now());
        return { element, standing: standingOf(element, activity) };
      });
    return pickMain(candidates)?.element;
  }

  hold(element: HTMLMediaElement): void {
    this.#activityOf(element).hold(performance.now());
  }

  #isPresent(element: HTMLMediaElement): boolean {
    // One that was moved into another frame is that frame's to report.
    if (element.ownerDocument !== document) return false;
    if (element.isConnected) this.#onceConnected.add(element);
    else if (element.paused && this.#onceConnected.has(element)) return false;
    if (element.error || element.networkState === element.NETWORK_NO_SOURCE) return false;
    return Boolean(element.currentSrc || element.srcObject);
  }

  #activityOf(element: HTMLMediaElement): Activity {
    const activity = this.#activities.get(element) ?? new Activity();
    this.#activities.set(element, activity);
    return activity;
  }
}
