import type { Page } from "playwright-core";
import { expect } from "vitest";
import type { Desktop } from "../support/desktop.ts";
import type { RunningRelay } from "../support/relay.ts";

type Facts = Pick<HTMLVideoElement, "paused" | "currentTime" | "volume" | "muted">;

/** The relay's test clip in a tab at the computer. Everything is read from the element itself. */
export class Video {
  readonly page: Page;

  /** Played once by hand, as the page asks, and left paused at 60 s. */
  static async open(desktop: Desktop, relay: RunningRelay): Promise<Video> {
    const video = new Video(await desktop.open(`${relay.url}try`));
    await video.#element.evaluate((element: HTMLVideoElement) => element.play());
    await video.set({ paused: true, currentTime: 60 });
    return video;
  }

  private constructor(page: Page) {
    this.page = page;
  }

  facts(): Promise<Facts> {
    return this.#element.evaluate(({ paused, currentTime, volume, muted }: HTMLVideoElement) => ({
      paused,
      currentTime,
      volume,
      muted,
    }));
  }

  /** A change made at the computer. */
  set(facts: Partial<Facts>): Promise<void> {
    return this.#element.evaluate(async (element: HTMLVideoElement, { paused, ...rest }) => {
      if (paused !== undefined) await (paused ? element.pause() : element.play());
      Object.assign(element, rest);
    }, facts);
  }

  becomes({ currentTime, ...rest }: Partial<Facts>): Promise<void> {
    const near = currentTime === undefined ? {} : { currentTime: expect.closeTo(currentTime, 0) };
    return expect.poll(() => this.facts()).toMatchObject({ ...rest, ...near });
  }

  /** Returns a function that lists the events of these types that the element has fired since. */
  async record(...types: string[]): Promise<() => Promise<string[]>> {
    const fired = await this.#element.evaluateHandle((element, types) => {
      const fired: string[] = [];
      for (const type of types) element.addEventListener(type, () => fired.push(type));
      return fired;
    }, types);
    return () => fired.jsonValue();
  }

  get #element() {
    return this.page.locator("video");
  }
}
