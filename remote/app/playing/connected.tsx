/** The screens of a remote that has a player to dial. */
import type { VNode } from "preact";
import { useChanges } from "../../../ui/use-changes.ts";
import type { Connection } from "../../client/connection.ts";
import { controlsOf } from "../model/controls.ts";
import type { Scene } from "../scene.ts";
import { Pairing } from "../screens/pairing.tsx";
import { RemoteScreen } from "./remote-screen.tsx";

export function Connected({ scene, connection }: { scene: Scene; connection: Connection }): VNode {
  const controls = controlsOf(connection, scene.app);
  useChanges(controls.changes);
  const Screen = scene.remote.pairing && !controls.state ? Pairing : RemoteScreen;
  return <Screen {...scene} controls={controls} />;
}
