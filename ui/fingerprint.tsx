import type { VNode } from "preact";
import { fingerprint } from "../crypto/key-line.ts";
import "./fingerprint.css";

/** Spaced in groups for comparing by eye. As text it is exactly what `ssh-keygen -l` prints. */
export function Fingerprint({ publicKey }: { publicKey: Uint8Array }): VNode {
  const groups = fingerprint(publicKey).match(/^\w+:|.{1,4}/g) ?? [];
  return (
    <code class="fingerprint" translate={false}>
      {groups.map((group, index) => (
        <span key={index}>{group}</span>
      ))}
    </code>
  );
}
