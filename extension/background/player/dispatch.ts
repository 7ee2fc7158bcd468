/** One command's way: through the gate, to the stage, and back as a result. */
import { covers } from "../../../crypto/roles.ts";
import { COMMANDS, type Command } from "../../../protocol/commands.ts";
import { type Outcome, type Reason, refuse } from "../../../protocol/results.ts";
import type { Audience } from "./audience.ts";
import type { Context } from "./context.ts";
import { checkCommand, isAuthorized } from "./gate.ts";
import type { Peer } from "./peer.ts";

const MAX_COMMANDS_RUNNING = 64;

export class Dispatcher {
  readonly #context: Context;
  readonly #audience: Audience;

  constructor(context: Context, audience: Audience) {
    this.#context = context;
    this.#audience = audience;
  }

  /** Resolves once the command is refused or handed on, so that a slow seek does not hold up a pause. */
  async dispatch(peer: Peer, counter: number, signed: Uint8Array): Promise<void> {
    const { keys, now } = this.#context;
    const caller = {
      signedByRemote: peer.signedByRemote,
      standing: () => keys.standingOf(peer.key),
      now,
      overtakenAt: () => peer.overtakenAt,
    };
    const verdict = await checkCommand(caller, { transcript: peer.channel.transcript, counter }, signed);
    // The channel may have been replaced during the signature check.
    if (peer.isClosed) return;
    if (!verdict.admitted) this.#refuse(peer, counter, verdict.reason);
    else if (peer.commandsRunning >= MAX_COMMANDS_RUNNING) this.#refuse(peer, counter, "busy");
    else void this.#run(peer, counter, verdict.command, verdict.deadline);
  }

  async #run(peer: Peer, counter: number, command: Command, deadline: number): Promise<void> {
    const { stage, now } = this.#context;
    // A reloaded remote cannot name the channel that it replaces, and the relay may still hold a tap from it.
    for (const sibling of this.#audience.siblingsOf(peer)) {
      sibling.overtakenAt = Math.max(sibling.overtakenAt, peer.openedAt);
    }
    let outcome: Outcome;
    peer.commandsRunning++;
    try {
      outcome = await stage.run(command, () => deadline - now());
    } catch {
      outcome = refuse("unknown");
    }
    peer.commandsRunning--;
    if (!outcome.ok && outcome.reason === "stale") this.#log(peer, "stale");

    // The role may have been lowered while the tab was working; then the answer's data is withheld.
    if (outcome.ok && !this.#mayStill(peer, command)) outcome = { ok: true };
    // With the state, so that the remote never shows the old value after the result.
    this.#audience.update(peer, { type: "result", counter, outcome });
  }

  #mayStill(peer: Peer, command: Command): boolean {
    const standing = this.#context.keys.standingOf(peer.key);
    return isAuthorized(standing) && covers(standing, COMMANDS[command.type].role);
  }

  #refuse(peer: Peer, counter: number, reason: Reason): void {
    this.#log(peer, reason);
    peer.send({ type: "result", counter, outcome: refuse(reason) });
  }

  #log({ key }: Peer, reason: Reason): void {
    const { audit, keys } = this.#context;
    if (reason === "bad-signature") audit.record("frame-refused", { detail: reason });
    else if (reason === "unlisted") audit.record("stranger-refused", { key, detail: reason });
    else audit.record("command-refused", { key, name: keys.get(key)?.name, detail: reason });
  }
}
