/** A relay that does as a test tells it. It sits behind the simulated wire, or behind real sockets. */
import { equal } from "../../crypto/bytes.ts";
import { decodeFrame } from "../../crypto/frames.ts";
import type { Envelope } from "../simulation/wire.ts";

export type Match = (envelope: Envelope) => boolean;

export const frameOf = ({ bytes }: Envelope) => decodeFrame(bytes);

export function sentBy(key: Uint8Array, type?: string): Match {
  return (envelope) => equal(envelope.sender, key) && (!type || frameOf(envelope).type === type);
}

export class HostileRelay {
  /** All that the two ends have handed over, whatever became of it. */
  seen: Envelope[] = [];
  #rules: { match: Match; handle(envelope: Envelope): void }[] = [];
  #deliver: (envelope: Envelope) => void;

  constructor(deliver: (envelope: Envelope) => void) {
    this.#deliver = deliver;
  }

  take = (envelope: Envelope) => {
    this.seen.push(envelope);
    const rule = this.#rules.findLast(({ match }) => match(envelope));
    if (rule) rule.handle(envelope);
    else this.#deliver(envelope);
  };

  inject(...envelopes: Envelope[]) {
    for (const envelope of envelopes) this.#deliver(envelope);
  }

  /** From now on, what matches goes to `handle` and no further. The latest rule wins. */
  divert(match: Match, handle: (envelope: Envelope) => void) {
    this.#rules.push({ match, handle });
  }

  /** From now on, what matches is put in the returned list instead of being delivered. */
  hold(match: Match) {
    const held: Envelope[] = [];
    this.divert(match, (envelope) => held.push(envelope));
    return held;
  }

  /** From now on, what matches is delivered as `change` makes it. The returned list gets the originals. */
  rewrite(match: Match, change: (envelope: Envelope) => Envelope | Envelope[]) {
    const originals: Envelope[] = [];
    this.divert(match, (envelope) => {
      originals.push(envelope);
      this.inject(...[change(envelope)].flat());
    });
    return originals;
  }

  behave() {
    this.#rules = [];
  }

  /** Those of `secrets` that can be read in what it has seen. Short ones would turn up by chance. */
  canRead(secrets: (string | Uint8Array)[]) {
    const traffic = Buffer.concat(this.seen.map(({ bytes }) => bytes));
    return secrets.filter((secret) => traffic.includes(secret));
  }
}
