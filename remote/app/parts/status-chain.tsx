import { AppWindow, Film, RadioTower, Smartphone } from "lucide-preact";
import type { VNode } from "preact";
import type { Connection } from "../../client/connection.ts";
import { type Diagnosis, diagnose, LINKS } from "../model/diagnosis.ts";

const ICONS = { Remote: Smartphone, Relay: RadioTower, Browser: AppWindow, Video: Film };

export function diagnosisOf({ status, route }: Connection): Diagnosis | undefined {
  return diagnose(status, {
    app: new URL(location.href),
    relay: new URL(route.relay),
    hasNetwork: navigator.onLine,
  });
}

export function StatusChain({ diagnosis }: { diagnosis: Diagnosis | undefined }): VNode {
  const reached = diagnosis ? LINKS.indexOf(diagnosis.link) : LINKS.length;
  return (
    <ol class="chain" aria-label="Connection">
      {LINKS.map((link, index) => {
        const Icon = ICONS[link];
        const state = index < reached ? "working" : index === reached ? diagnosis?.state : "unknown";
        return (
          <li key={link} class={state}>
            <Icon />
            {link}
            <span class="unseen">: {state}</span>
          </li>
        );
      })}
    </ol>
  );
}
