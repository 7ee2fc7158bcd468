// A stand-in for Disney+, written from public descriptions of its player.
import { add, addButton, addVideo, clock, playQuietly, truthOf } from "./parts.js";

addVideo(document.body, 'id="placeholder" style="width:900px;height:500px"');
const host = add(document.body, "<disney-web-player></disney-web-player>");
const video = addVideo(host, 'id="hivePlayer1"');
let bufferStart = 0;

Object.defineProperty(video, "duration", { value: Number.POSITIVE_INFINITY });
Object.defineProperty(video, "currentTime", { get: () => clock.read(video) - bufferStart, set() {} });
host.mediaPlayer = {
  play: () => playQuietly(video),
  pause: () => video.pause(),
  seek(ms) {
    bufferStart = ms / 1000;
    clock.write(video, bufferStart);
  },
  get timeline() {
    return { info: { playheadPositionMs: clock.read(video) * 1000, programDurationMs: 120_000 } };
  },
};

window.truth = () => truthOf(video);
window.site = {
  offerSkip() {
    const outer = add(document.body, "<skip-overlay></skip-overlay>").attachShadow({ mode: "open" });
    const inner = add(outer, "<skip-button></skip-button>").attachShadow({ mode: "open" });
    addButton(inner, "", () => host.mediaPlayer.seek(30_000));
  },
};
