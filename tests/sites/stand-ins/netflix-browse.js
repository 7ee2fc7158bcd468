// The profile gate, rows and search of the Netflix stand-in, in today's markup and the earlier one.
import { add, addVideo } from "./parts.js";

const image = (name) => `<img alt="" src="https://art.nflxso.net/${name}.jpg">`;
const MARKUP = {
  new: {
    gate: (tiles) => `<div data-uia="profile-gate-screen">${tiles}</div>`,
    profile: (id, name, locked) =>
      `<button data-uia="profile-selector+tile-${id}">${image(id)}${name}` +
      `${locked ? `<span data-uia="profile-selector+tile-${id}+lock"></span>` : ""}</button>`,
    row: (title, cards) =>
      `<section data-uia="carousel-row-section-1" style="height:400px"><p>${title}</p>${cards}</section>`,
    card: (id, name) =>
      `<a data-uia="standard-card" aria-label="${name}" href="/browse?jbv=${id}">${image(id)}</a>`,
  },
  old: {
    gate: (tiles) => `<ul class="list-profiles">${tiles}</ul>`,
    profile: (id, name, locked) =>
      `<li><a class="profile-link">${image(id)}<span class="profile-name">${name}</span></a>` +
      `${locked ? '<svg class="svg-icon-profile-lock"></svg>' : ""}</li>`,
    row: (title, cards) => `<div class="lolomoRow" style="height:400px"><h2>${title}</h2>${cards}</div>`,
    card: (id, name) =>
      `<div class="title-card"><a aria-label="${name}" href="/watch/${id}?tctx=1">${image(id)}</a></div>`,
  },
};

export function showBrowsePage(root, options) {
  const { gate, profile, row, card } = MARKUP[options.markup];
  const cards = card(100, "Harbour Lights") + card(500, "The Long Field") + card(100, "Harbour Lights");
  root.replaceChildren();
  if (options.gate && !sessionStorage.profile) {
    const tiles = add(root, gate(profile("AAA", "Main") + profile("BBB", "Locked", true)));
    tiles.querySelector("button,a").onclick = () => {
      sessionStorage.profile = "AAA";
      showBrowsePage(root, options);
    };
  } else if (location.pathname === "/search") {
    const query = new URLSearchParams(location.search).get("q");
    setTimeout(
      () => add(root, query === "field & more" ? card(500, "The Long Field") : "<p>Nothing</p>"),
      200,
    );
  } else {
    addVideo(add(root, '<div data-uia="billboard"></div>'), "autoplay");
    const addRows = (from, to) => {
      for (let n = from; n <= to; n++) add(root, row(`Row ${n}`, cards));
    };
    addRows(1, 6);
    addEventListener("scroll", () => addRows(7, 9), { once: true });
  }
}
