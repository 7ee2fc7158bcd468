// One playback session of the Netflix stand-in.
import { audioTracks, textTracks } from "./netflix-data.js";
import { add, addVideo, clock, playQuietly, truthOf } from "./parts.js";

const LEAD_IN = 7.007;
const DURATION_MS = 100_000;

export function createSession(movieId, parent, options) {
  const container = add(parent, '<div data-uia="player"></div>');
  const listed = new WeakSet();
  const listing = (tracks) => tracks.map((track) => listed.add(track) && track);
  const chosen = { text: textTracks(options.off)[0].trackId, audio: audioTracks()[0].trackId };
  const state = { offset: LEAD_IN, adAt: null, busy: null, error: null, seekDelay: 60, movedTo: 0 };
  const position = () => state.adAt ?? Math.max(0, clock.read(video) - state.offset);
  const fail = () => {
    state.error = "M7375";
    video.removeAttribute("src");
    video.load();
  };
  let video;

  function attach(seconds) {
    video?.remove();
    video = addVideo(container);
    Object.defineProperty(video, "duration", { value: 898.689 });
    Object.defineProperty(video, "currentTime", { get: () => clock.read(video), set: fail });
    // Catches a write from the extension's own world, where the trap above does not show.
    video.onseeking = () => Math.abs(clock.read(video) - state.movedTo) > 1 && fail();
    move(seconds);
  }

  function move(seconds) {
    state.movedTo = Math.min(seconds + state.offset, 120);
    clock.write(video, state.movedTo);
  }

  const choose = (kind) => async (track) => {
    if (!listed.has(track)) throw new Error("Not a track from the list");
    await new Promise((resolve) => setTimeout(resolve, 80));
    chosen[kind] = track.trackId;
  };

  attach(0);
  const player = {
    getMovieId: () => movieId,
    getElement: () => container,
    play: () => playQuietly(video),
    pause: () => video.pause(),
    seek(ms) {
      if (ms >= DURATION_MS) state.error = "ended by a seek";
      // The position lags.
      state.busy = {};
      setTimeout(() => {
        state.busy = null;
        move(ms / 1000);
      }, state.seekDelay);
    },
    getSegmentTime: () => position() * 1000,
    getCurrentTime: () => clock.read(video) * 1000,
    getDuration: () => DURATION_MS,
    isPaused: () => video.paused,
    isEnded: () => video.ended,
    getBusy: () => state.busy,
    getVolume: () => video.volume,
    setVolume: (level) => Object.assign(video, { volume: level }),
    isMuted: () => video.muted,
    setMuted: (muted) => Object.assign(video, { muted }),
    getPlaybackRate: () => video.playbackRate,
    setPlaybackRate: (playbackRate) => Object.assign(video, { playbackRate }),
    getTimedTextTrackList: () => listing(textTracks(options.off)),
    getTimedTextTrack: () => textTracks(options.off).find(({ trackId }) => trackId === chosen.text),
    setTimedTextTrack: choose("text"),
    getAudioTrackList: () => listing(audioTracks()),
    getAudioTrack: () => audioTracks().find(({ trackId }) => trackId === chosen.audio),
    setAudioTrack: choose("audio"),
    getAdManager: () => ({ adPresenting: { _value: state.adAt !== null } }),
    getLivePlaybackManager: () => undefined,
  };

  return {
    player,
    state,
    truth: () => ({ ...truthOf(video, position()), movieId, ...chosen, error: state.error }),
    replaceElement() {
      attach(position());
      playQuietly(video);
    },
    /** The ad plays in the same element, and no media event marks it. */
    startAd() {
      state.adAt = position();
    },
    endAd() {
      state.offset = clock.read(video) - state.adAt;
      state.adAt = null;
    },
    finish() {
      move(119.9);
      playQuietly(video);
    },
    close() {
      video.pause();
      container.remove();
    },
  };
}
