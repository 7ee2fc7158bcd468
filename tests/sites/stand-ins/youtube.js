// A stand-in for YouTube, written from public descriptions of its player.
import { add, addButton, addVideo, playQuietly, truthOf } from "./parts.js";

const isShort = location.pathname.startsWith("/shorts/");
const query = new URLSearchParams(location.search);
const isLive = query.has("live");
const ids = ["first", "second", "third"];
const CAPTIONS = [
  { languageCode: "en", name: { simpleText: "English" } },
  { languageCode: "en", kind: "asr", name: { simpleText: "English (auto-generated)" } },
];
const saved = JSON.parse(JSON.parse(localStorage.getItem("yt-player-volume"))?.data ?? "{}");
const state = {
  id: query.get("v") ?? "first",
  volume: 100,
  muted: false,
  captions: {},
  hasModule: false,
  ...saved,
};

// A hover preview with sound comes first in the page, and the usual player stays there during Shorts.
addVideo(add(document.body, '<div id="inline-preview-player"></div>'), "autoplay");
if (isShort) addVideo(add(document.body, '<div id="movie_player" hidden></div>'));

if (location.pathname !== "/") {
  const player = add(
    document.body,
    `<div id="${isShort ? "shorts-player" : "movie_player"}" style="width:640px;height:360px"></div>`,
  );
  const video = addVideo(
    add(player, '<div class="html5-video-container" style="height:0;position:relative"></div>'),
  );
  const inAd = () => player.classList.contains("ad-showing");
  const applyVolume = () => Object.assign(video, { volume: state.volume / 100, muted: state.muted });
  const setting = (change) => (value) => Object.assign(state, change(value)) && applyVolume();
  const step = (by) => {
    state.id = ids[ids.indexOf(state.id) + by];
    video.src = `/clips/film.webm?${state.id}`;
    applyVolume();
    playQuietly(video);
  };
  video.onvolumechange = applyVolume;
  applyVolume();
  if (isLive) Object.defineProperty(video, "duration", { value: 121_601_512 });

  Object.assign(player, {
    playVideo: () => playQuietly(video),
    pauseVideo: () => video.pause(),
    seekTo: (currentTime) => Object.assign(video, { currentTime }),
    getCurrentTime: () => (inAd() ? 2 : video.currentTime),
    getDuration: () => (inAd() ? 15 : video.duration),
    getPlayerState: () => (inAd() || video.played.length === 0 ? -1 : video.paused ? 2 : 1),
    getVolume: () => state.volume,
    setVolume: setting((volume) => ({ volume })),
    isMuted: () => state.muted,
    mute: setting(() => ({ muted: true })),
    unMute: setting(() => ({ muted: false })),
    getPlaybackRate: () => video.playbackRate,
    setPlaybackRate: (playbackRate) => Object.assign(video, { playbackRate }),
    getVideoData: () => ({ video_id: state.id, title: `The ${state.id} video`, author: "A channel", isLive }),
    getPlayerResponse: () => ({
      videoDetails: { lengthSeconds: "120" },
      captions: { playerCaptionsTracklistRenderer: { captionTracks: CAPTIONS } },
    }),
    loadModule: () => Object.assign(state, { hasModule: true }),
    getOption: (_module, name) => (name === "track" ? state.captions : []),
    setOption: (_module, _name, captions) => state.hasModule && Object.assign(state, { captions }),
    nextVideo: () => Object.assign(state, { id: "outside-the-playlist" }),
    getProgressState: () => ({ seekableStart: 10, seekableEnd: 100, isAtLiveHead: video.currentTime > 95 }),
    seekToLiveHead: () => player.seekTo(98),
  });

  const stepper = (html, parent, by) => {
    const outer = add(parent, html);
    (outer.querySelector("button") ?? outer).onclick = () => step(by);
  };
  if (isShort) {
    stepper('<div id="navigation-button-down"><button>Down</button></div>', document.body, 1);
    stepper('<div id="navigation-button-up"><button>Up</button></div>', document.body, -1);
  } else {
    stepper('<button class="ytp-next-button">Next</button>', player, 1);
    stepper('<button class="ytp-prev-button">Previous</button>', player, -1);
  }

  window.truth = () => ({ ...truthOf(video), id: state.id, captions: state.captions });
  window.site = {
    startAd() {
      player.classList.add("ad-showing");
      addButton(player, 'class="ytp-ad-skip-button"', () => {});
    },
    endAd: () => player.classList.remove("ad-showing"),
  };
}
