// A stand-in for Prime Video, written from public descriptions of its player.
import { add, addButton, addVideo, clock, truthOf } from "./parts.js";

addVideo(document.body, 'class="tst-video-overlay-player-html5" autoplay style="width:900px;height:500px"');
const player = add(document.body, '<div id="dv-web-player"></div>');
const video = addVideo(player);
let isStalled = false;

// After a write to `currentTime`, the stream stands still until `play()`.
Object.defineProperty(video, "currentTime", {
  get: () => clock.read(video),
  set(seconds) {
    isStalled = true;
    clock.write(video, seconds);
  },
});
video.play = () => {
  isStalled = false;
  return HTMLMediaElement.prototype.play.call(video);
};

window.truth = () => ({ ...truthOf(video), error: isStalled ? "stalled" : null });
window.site = {
  offerSkip: () =>
    addButton(player, 'class="atvwebplayersdk-skipelement-button"', () => clock.write(video, 30)),
};
