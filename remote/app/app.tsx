import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { useChanges } from "../../ui/use-changes.ts";
import { connectedPart } from "./later.ts";
import type { AppModel } from "./model/app-model.ts";
import { Lazy } from "./parts/lazy.tsx";
import { Notice } from "./parts/notice.tsx";
import { Sheet, type SheetName } from "./parts/sheet.tsx";
import type { Scene } from "./scene.ts";
import { ConfirmPairing, UnusableLink } from "./screens/arrival.tsx";
import { StorageFault } from "./screens/storage-fault.tsx";
import { Welcome } from "./screens/welcome.tsx";

export function App({ app }: { app: AppModel }): VNode | null {
  useChanges(app.changes);
  const { remote, fault } = app;
  if (remote) return <Screens key={remote.signer.publicKey.join()} app={app} remote={remote} />;
  return fault ? <StorageFault app={app} fault={fault} /> : null;
}

function Screens({ app, remote }: Pick<Scene, "app" | "remote">): VNode {
  const { arrival } = app;
  // A sheet belongs to the moment it was opened in, so a link that arrives puts it away.
  const [opened, setOpened] = useState<{ name?: SheetName; arrival?: unknown }>({});
  if (arrival && opened.name && opened.arrival !== arrival) setOpened({});
  const scene: Scene = { app, remote, open: (name) => setOpened({ name, arrival }) };

  const isShared = arrival?.kind === "page" && remote.players.length > 0;
  const sheet = isShared ? "link" : opened.name;
  const close = (): void => {
    if (isShared) app.receive(undefined);
    setOpened({});
  };
  return (
    <>
      {screenFor(scene)}
      {sheet ? <Sheet name={sheet} scene={{ ...scene, close }} /> : <Notice app={app} />}
    </>
  );
}

function screenFor(scene: Scene): VNode | null {
  const { arrival } = scene.app;
  const { connection, players } = scene.remote;
  if (arrival?.kind === "pairing") return <ConfirmPairing {...scene} link={arrival.link} />;
  if (arrival?.kind === "unusable") return <UnusableLink app={scene.app} message={arrival.message} />;
  if (arrival && players.length === 0) {
    return <UnusableLink app={scene.app} message="Pair with a browser first, then share the link again." />;
  }
  // With players but no connection, the page has been put away and will dial again when it is shown.
  if (!connection) return players.length === 0 ? <Welcome {...scene} /> : null;
  return (
    <Lazy part={connectedPart}>{({ Connected }) => <Connected scene={scene} connection={connection} />}</Lazy>
  );
}
