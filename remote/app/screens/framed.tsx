import { ShieldAlert } from "lucide-preact";
import type { VNode } from "preact";
import { Page } from "../parts/page.tsx";

export function Framed(): VNode {
  return (
    <Page icon={ShieldAlert} title="Couchkey does not run in a frame">
      <p>Open it in a tab of its own.</p>
    </Page>
  );
}
