import type { VNode } from "preact";
import { formatKeyLine } from "../../../crypto/key-line.ts";
import { CopyButton } from "../../../ui/copy-button.tsx";
import { Fingerprint } from "../../../ui/fingerprint.tsx";
import type { Remote } from "../../client/remote.ts";

export function OwnKey({ remote }: { remote: Remote }): VNode {
  const { publicKey } = remote.signer;
  const line = formatKeyLine(publicKey, remote.name);
  return (
    <div class="card stack">
      <dl>
        <dt>This remote's public key</dt>
        <dd>
          <code class="key-line">{line}</code>
        </dd>
        <dt>Fingerprint</dt>
        <dd class="small">
          <Fingerprint publicKey={publicKey} />
        </dd>
      </dl>
      <CopyButton class="button" label="Copy key" text={line} />
    </div>
  );
}
