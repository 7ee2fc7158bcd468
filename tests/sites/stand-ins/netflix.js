// A stand-in for Netflix, written from public descriptions of its player. The first address's query picks variants.
import { showBrowsePage } from "./netflix-browse.js";
import { FILM, SHOW } from "./netflix-data.js";
import { createSession } from "./netflix-player.js";
import { add, addButton } from "./parts.js";

sessionStorage.options ??= location.search;
const options = {
  metadata: "_metadataObject",
  off: "forced",
  markup: "new",
  ...Object.fromEntries(new URLSearchParams(sessionStorage.options)),
};

const root = add(document.body, "<main></main>");
const trap = () => {
  throw new Error("The trailer was taken for the film");
};
const players = new Map([["motion-billboard-1", { getMovieId: () => 999, play: trap, seek: trap }]]);
let session;

function watch(movieId, parent) {
  // The episode before stays in the list, behind the new one.
  const before = [...players].filter(([id]) => id.startsWith("watch-"));
  session?.close();
  session = createSession(movieId, parent, options);
  for (const name of options.without?.split(",") ?? []) delete session.player[name];
  players.set(`watch-${crypto.randomUUID()}`, session.player);
  for (const [id, player] of before) if (players.delete(id)) players.set(id, player);
  if (options.autoplay) session.player.play();
}

function metadataOf(id) {
  return options.metadata === "none"
    ? undefined
    : { [options.metadata]: { video: id === FILM.id ? FILM : SHOW } };
}

const videoPlayer = {
  getAllPlayerSessionIds: () => [...players.keys()],
  getVideoPlayerBySessionId: (id) => players.get(id),
};
const playerApp = { getAPI: () => ({ videoPlayer, getVideoMetadataByVideoId: metadataOf }) };
window.netflix = { appContext: { state: { playerApp } } };
document.title = "Netflix";

const watchedId = Number(/^\/watch\/(\d+)/.exec(location.pathname)?.[1]);
if (watchedId) {
  const view = add(root, '<div class="watch-video"></div>');
  const controller = {
    handleSelectorEpisodePlay(event, id) {
      event.stopPropagation();
      history.pushState(null, "", `/watch/${id}`);
      setTimeout(() => watch(id, view), 150);
    },
  };
  if (!options.reloads)
    view.__reactFiber$x1 = { return: { stateNode: {}, return: { stateNode: controller } } };
  const movieId = watchedId === SHOW.id ? SHOW.currentEpisode : watchedId;
  history.replaceState(null, "", `/watch/${movieId}`);
  watch(movieId, view);
} else {
  showBrowsePage(root, options);
}

window.truth = () => session.truth();
window.site = {
  session: () => session,
  pressed: [],
  offer: (name) => addButton(root, `data-uia="${name}"`, () => site.pressed.push(name)),
  showControlBar: () =>
    add(
      root,
      '<div data-uia="video-title"><h4>Harbour Lights</h4><span>E1</span><span>Low Tide</span></div>',
    ),
};
