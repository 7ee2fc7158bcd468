// Shared by the stand-ins. Each sets `truth()`, what is really playing, and `site`, levers for a test to pull.

const realTime = Object.getOwnPropertyDescriptor(HTMLMediaElement.prototype, "currentTime");

/** The element's clock, past any trap that a stand-in has put on it. */
export const clock = {
  read: (video) => realTime.get.call(video),
  write: (video, seconds) => realTime.set.call(video, seconds),
};

export function add(parent, html) {
  parent.append(document.createRange().createContextualFragment(html));
  return parent.lastElementChild;
}

export function addVideo(parent, attributes = "") {
  return add(parent, `<video src="/clips/film.webm" width="640" height="360" ${attributes}></video>`);
}

/** A button that goes away when it is pressed. */
export function addButton(parent, attributes, action) {
  const button = add(parent, `<button ${attributes}>Button</button>`);
  button.onclick = () => {
    button.remove();
    action();
  };
}

/** Sites keep a refusal to themselves. */
export function playQuietly(video) {
  video.play().catch(() => {});
}

export function truthOf(video, position = clock.read(video)) {
  return {
    position,
    paused: video.paused,
    volume: video.volume,
    muted: video.muted,
    rate: video.playbackRate,
  };
}
