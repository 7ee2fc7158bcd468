import { Settings, Sofa } from "lucide-preact";
import type { VNode } from "preact";
import { IconButton } from "../parts/icon-button.tsx";
import { LinkEntry } from "../parts/link-entry.tsx";
import { OwnKey } from "../parts/own-key.tsx";
import { Page } from "../parts/page.tsx";
import type { Scene } from "../scene.ts";

export function Welcome(scene: Scene): VNode {
  const { wasErased } = scene.app;
  return (
    <Page icon={Sofa} title={wasErased ? "This remote's storage was erased" : "Couchkey"}>
      <IconButton class="corner" label="Settings" icon={Settings} onClick={() => scene.open("settings")} />
      {wasErased && <p>Its key and pairings are gone. Pair it again, and revoke the old key.</p>}
      <LinkEntry {...scene} />
      <OwnKey remote={scene.remote} />
      {!wasErased && (
        <p class="small">
          Paired before? Then this browser has erased the remote's storage, or the app has a new address. Pair
          again.
        </p>
      )}
    </Page>
  );
}
