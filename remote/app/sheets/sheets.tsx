/** The contents of every sheet. This module is fetched when the first one opens. */
import type { VNode } from "preact";
import type { SheetName } from "../parts/sheet.tsx";
import type { SheetScene } from "../scene.ts";
import { AddBrowser, Browsers } from "./browsers.tsx";
import { Settings } from "./settings.tsx";

export function SheetBody({ name, scene }: { name: SheetName; scene: SheetScene }): VNode | null {
  if (name === "add" || name === "scan") return <AddBrowser {...scene} />;
  if (name === "browsers") return <Browsers {...scene} />;
  return <Settings {...scene} />;
}
