import type { Remote } from "../client/remote.ts";
import type { AppModel } from "./model/app-model.ts";
import type { Controls } from "./model/controls.ts";
import type { SheetName } from "./sheets/sheet.tsx";

/** What every screen is given. */
export interface Scene {
  app: AppModel;
  remote: Remote;
  open(sheet: SheetName): void;
}

export interface ConnectedScene extends Scene {
  controls: Controls;
}

export interface SheetScene extends Scene {
  close(): void;
}

export type ConnectedSheetScene = SheetScene & ConnectedScene;
