/** The subtitle and audio tracks that the browser knows of. */
import type { Tracks } from "./adapter.ts";
import { get } from "./probe.ts";

function labelOf(track: { label: string; language: string }, index: number): string {
  return track.label || track.language || `Track ${index + 1}`;
}

export function subtitlesOf(element: HTMLMediaElement): Tracks | undefined {
  const tracks = [...element.textTracks].filter(({ kind }) => kind === "subtitles" || kind === "captions");
  if (tracks.length === 0) return undefined;
  const show = (chosen?: TextTrack): void => {
    for (const track of tracks) track.mode = track === chosen ? "showing" : "disabled";
  };
  const showing = tracks.findIndex(({ mode }) => mode === "showing");
  return {
    options: tracks.map((track, index) => ({
      id: `${index}`,
      label: labelOf(track, index),
      select: () => show(track),
    })),
    selected: showing < 0 ? null : `${showing}`,
    turnOff: () => show(),
  };
}

interface AudioTrack {
  label: string;
  language: string;
  enabled: boolean;
}

/** Most browsers keep `audioTracks` behind a setting. */
export function audioOf(element: HTMLMediaElement): Tracks | undefined {
  const tracks = Array.from((get(element, "audioTracks") ?? []) as ArrayLike<AudioTrack>);
  if (tracks.length < 2) return undefined;
  const enable = (chosen: AudioTrack): void => {
    for (const track of tracks) track.enabled = track === chosen;
  };
  return {
    options: tracks.map((track, index) => ({
      id: `${index}`,
      label: labelOf(track, index),
      select: () => enable(track),
    })),
    selected: `${tracks.findIndex(({ enabled }) => enabled)}`,
  };
}
