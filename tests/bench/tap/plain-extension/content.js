const port = chrome.runtime.connect();
port.onMessage.addListener(({ level }) => {
  const video = document.querySelector("video");
  video.volume = level;
  const { paused, currentTime, duration, playbackRate, volume, muted, poster } = video;
  port.postMessage({
    ok: true,
    title: document.title,
    paused,
    currentTime,
    duration,
    playbackRate,
    volume,
    muted,
    poster,
  });
});
