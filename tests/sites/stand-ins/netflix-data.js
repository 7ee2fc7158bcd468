// A made-up show and film, in the shape of Netflix's metadata and track lists.

const picture = (name, w) => ({ w, h: w / 2, url: `https://art.nflxso.net/${name}-${w}.jpg` });
const episode = (id, seq, title) => ({
  id,
  episodeId: id,
  seq,
  title,
  synopsis: `About ${title}.`,
  runtime: 100,
  thumbs: [picture(id, 350)],
});

export const SHOW = {
  id: 100,
  type: "show",
  title: "Harbour Lights",
  synopsis: "About the show.",
  // Left behind when the episode changes without a page load.
  currentEpisode: 101,
  artwork: [picture("show", 2560), picture("show", 1280), picture("show", 400)],
  boxart: [picture("portrait", 400)],
  seasons: [
    { id: 11, seq: 1, title: "Season 1", episodes: [episode(101, 1, "Low Tide"), episode(102, 2, "Fog")] },
    { id: 12, seq: 2, title: "Season 2", episodes: [episode(201, 1, "Thaw")] },
  ],
};
export const FILM = { id: 500, type: "movie", title: "The Long Field", synopsis: "About the film." };

const text = (trackId, displayName, more) => ({
  trackId,
  displayName,
  rawTrackType: "SUBTITLES",
  isNoneTrack: false,
  isForcedNarrative: false,
  ...more,
});
const OFF = {
  none: text("T:2:0;1;en;0;1;0;0;", "Aus", { isNoneTrack: true }),
  forced: text("T:2:0;1;en;1;1;0;0;", "Aus", { isForcedNarrative: true }),
};

/** New objects on every call. */
export const textTracks = (offForm) => [
  { ...OFF[offForm] },
  text("T:2:0;1;en;0;0;0;0;", "English"),
  text("T:2:1;1;en;0;0;0;0;", "English", { rawTrackType: "CLOSEDCAPTIONS" }),
];
export const audioTracks = () => [
  { trackId: "A:2:1;2;en;1;0;0;", displayName: "English [Original]" },
  { trackId: "A:2:1;2;de;0;0;0;", displayName: "Deutsch" },
];
