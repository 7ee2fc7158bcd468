/** The parts of the app that the first load leaves out. Each is fetched once, when it is first wanted. */
import connectedStyles from "./styles/connected.css?url";
import setupStyles from "./styles/setup.css?url";
import sheetStyles from "./styles/sheets.css?url";

/** Wanted as soon as there is a player to dial, so it arrives while the handshake runs. */
export const connectedPart = part(() => import("./playing/connected.tsx"), connectedStyles);
/** The screens that a paired remote does without. */
export const setupPart = part(() => import("./screens/setup.tsx"), setupStyles);
export const sheetsPart = part(async () => {
  // Sheets are drawn with the styles of the other two.
  const [sheets] = await Promise.all([import("./sheets/sheet.tsx"), connectedPart.load(), setupPart.load()]);
  return sheets;
}, sheetStyles);
export const lockScreenPart = part(() => import("./installed/lock-screen.ts"));

export interface Part<Module> {
  /** Set once it has loaded. */
  module?: Module;
  load(): Promise<void>;
}

function part<Module>(importModule: () => Promise<Module>, styles?: string): Part<Module> {
  let loading: Promise<void> | undefined;
  const self: Part<Module> = {
    load: () =>
      (loading ??= Promise.all([importModule(), styles && addStyles(styles)]).then(([module]) => {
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
