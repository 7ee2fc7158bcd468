/** Which of several things the remote should control: among a frame's elements, and among all frames. */

/** Seconds. Anything shorter with no picture is a notification or a sound effect. */
export const SHORTEST_PROGRAMME = 8;

export interface Standing {
  /** When it last began to play aloud or obeyed a remote. Null if it never has. */
  activeAt: number | null;
  /** That was a remote's doing. */
  held: boolean;
  playing: boolean;
  ended: boolean;
  /** It has sound or controls, so it is meant to be watched. */
  inviting: boolean;
  /** CSS pixels. */
  area: number;
}

/** Keeps the first two fields of a Standing. */
export class Activity {
  activeAt: number | null = null;
  held = false;
  #aloud = false;

  observe(aloud: boolean, now: number): void {
    if (aloud && !this.#aloud) {
      this.activeAt = now;
      this.held = false;
    }
    this.#aloud = aloud;
  }

  hold(now: number): void {
    this.activeAt = now;
    this.held = true;
  }
}

export function pickMain<Item extends { standing: Standing }>(items: Item[]): Item | undefined {
  const used = items
    .filter(({ standing }) => standing.activeAt !== null && (standing.held || !standing.ended))
    .sort((a, b) => (b.standing.activeAt ?? 0) - (a.standing.activeAt ?? 0));
  // What a remote paused stays chosen until something else is started.
  if (used[0]?.standing.held) return used[0];
  return used.find(({ standing }) => standing.playing) ?? used[0] ?? items.toSorted(byPromise)[0];
}

function byPromise({ standing: a }: { standing: Standing }, { standing: b }: { standing: Standing }): number {
  return (
    Number(b.activeAt !== null) - Number(a.activeAt !== null) ||
    Number(b.inviting) - Number(a.inviting) ||
    Number(b.playing) - Number(a.playing) ||
    b.area - a.area
  );
}
