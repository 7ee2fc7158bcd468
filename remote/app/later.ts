/** The parts of the app that the first load leaves out. Each is fetched once, when it is first wanted. */
import connectedStyles from "./styles/connected.css?url";
import sheetStyles from "./styles/sheets.css?url";

/** Wanted as soon as there is a player to dial, so it arrives while the handshake runs. */
export const connectedPart = part(() => import("./playing/connected.tsx"), connectedStyles);
export const sheetsPart = part(() => import("./sheets/sheets.tsx"), sheetStyles);

export interface Part<Module> {
  /** Set once it has loaded. */
  module?: Module;
  load(): Promise<void>;
}

function part<Module>(importModule: () => Promise<Module>, styles: string): Part<Module> {
  let loading: Promise<void> | undefined;
  const self: Part<Module> = {
    load: () =>
      (loading ??= Promise.all([importModule(), addStyles(styles)]).then(([module]) => {
        self.module = module;
      })),
  };
  return self;
}

function addStyles(href: string): Promise<unknown> {
  return new Promise((onload, onerror) => {
    document.head.append(
      Object.assign(document.createElement("link"), { rel: "stylesheet", href, onload, onerror }),
    );
  });
}
