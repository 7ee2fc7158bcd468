/** The screens of a remote that has a player to dial. */
import type { VNode } from "preact";
import { useChanges } from "../../../ui/use-changes.ts";
import type { Connection } from "../../client/connection.ts";
import { setupPart } from "../later.ts";
import { controlsOf } from "../model/controls.ts";
import { Lazy } from "../parts/lazy.tsx";
import { diagnosisOf, StatusChain } from "../parts/status-chain.tsx";
import type { Scene } from "../scene.ts";
import { RemoteScreen } from "./remote-screen.tsx";

export function Connected({ scene, connection }: { scene: Scene; connection: Connection }): VNode {
  const controls = controlsOf(connection, scene.app);
  useChanges(controls.changes);
  const diagnosis = diagnosisOf(connection);
  if (!scene.remote.pairing || controls.state)
    return <RemoteScreen {...scene} controls={controls} diagnosis={diagnosis} />;
  return (
    <Lazy part={setupPart}>
      {({ Pairing }) => (
        <Pairing {...scene} player={connection.status.player} diagnosis={diagnosis}>
          <StatusChain diagnosis={diagnosis} />
        </Pairing>
      )}
    </Lazy>
  );
}
