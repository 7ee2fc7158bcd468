/** The contents of every sheet. */
import type { FunctionComponent, VNode } from "preact";
import { useChanges } from "../../../ui/use-changes.ts";
import { controlsOf } from "../model/controls.ts";
import { LinkEntry } from "../parts/link-entry.tsx";
import type { ConnectedSheetScene, SheetScene } from "../scene.ts";
import { About, More } from "./about.tsx";
import { Browse } from "./browse.tsx";
import { Browsers } from "./browsers.tsx";
import { Episodes } from "./episodes.tsx";
import { OpenLink } from "./open-link.tsx";
import { SleepTimer, Sources, Speed, Tracks } from "./pickers.tsx";
import { Scanner } from "./scanner.tsx";
import { Settings } from "./settings.tsx";
import type { SheetName } from "./sheet.tsx";

const ABOUT_REMOTE = { add: LinkEntry, browsers: Browsers, scan: Scanner, settings: Settings };
const ABOUT_PLAYER: Record<
  Exclude<SheetName, keyof typeof ABOUT_REMOTE>,
  FunctionComponent<ConnectedSheetScene>
> = {
  about: About,
  browse: Browse,
  episodes: Episodes,
  link: OpenLink,
  more: More,
  sleep: SleepTimer,
  sources: Sources,
  speed: Speed,
  tracks: Tracks,
};

export function SheetBody({ name, scene }: { name: SheetName; scene: SheetScene }): VNode | null {
  if (isAboutRemote(name)) {
    const Body = ABOUT_REMOTE[name];
    return <Body {...scene} />;
  }
  const { connection } = scene.remote;
  if (!connection) return null;
  return (
    <Following body={ABOUT_PLAYER[name]} scene={{ ...scene, controls: controlsOf(connection, scene.app) }} />
  );
}

function isAboutRemote(name: SheetName): name is keyof typeof ABOUT_REMOTE {
  return name in ABOUT_REMOTE;
}

function Following({
  body: Body,
  scene,
}: {
  body: FunctionComponent<ConnectedSheetScene>;
  scene: ConnectedSheetScene;
}): VNode {
  useChanges(scene.controls.changes);
  return <Body {...scene} />;
}
