import { KeyRound, ShieldAlert } from "lucide-preact";
import type { VNode } from "preact";
import { Fingerprint } from "../../../ui/fingerprint.tsx";
import { Button } from "../parts/button.tsx";
import { OwnKey } from "../parts/own-key.tsx";
import { Page } from "../parts/page.tsx";
import { diagnosisOf, StatusChain } from "../parts/status-chain.tsx";
import type { ConnectedScene } from "../scene.ts";

/** From the tap on Pair until the player has let this remote in. */
export function Pairing({ app, remote, controls: { connection } }: ConnectedScene): VNode {
  const { player } = connection.status;
  const diagnosis = diagnosisOf(connection);
  const isRefused = diagnosis?.state === "refused";
  const actions = (
    <Button onClick={() => app.attempt(remote.cancelPairing())}>{isRefused ? "Close" : "Cancel"}</Button>
  );
  return (
    <Page icon={isRefused ? ShieldAlert : KeyRound} title={diagnosis?.headline ?? ""} actions={actions}>
      {diagnosis?.advice && <p role="alert">{diagnosis.advice}</p>}
      {player.phase === "waiting" && (
        <>
          <p>
            Check that the computer shows this name and fingerprint, then click <b>Authorize</b> there.
          </p>
          {player.contested && (
            <p class="card warning" role="alert">
              Another device has tried the same pairing link. Compare the whole fingerprint before you
              authorize.
            </p>
          )}
          <dl class="card">
            <dt>This remote</dt>
            <dd class="large">{remote.name}</dd>
            <dt>Fingerprint</dt>
            <dd>
              <Fingerprint publicKey={remote.signer.publicKey} />
            </dd>
          </dl>
        </>
      )}
      {remote.problem && <p class="card warning">{remote.problem}</p>}
      <StatusChain diagnosis={diagnosis} />
      {diagnosis?.needsKey && <OwnKey remote={remote} />}
    </Page>
  );
}
