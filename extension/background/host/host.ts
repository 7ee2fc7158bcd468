/** Runs the player inside the browser: opens it, keeps it on the chosen relay, and shows it to the pages. */
import { messageOf } from "../../../crypto/errors.ts";
import { keyId } from "../../../crypto/key-line.ts";
import { Listeners } from "../../../protocol/listeners.ts";
import type { PageRequest, PlayerView, View } from "../../page-messages.ts";
import { Player, type PlayerOptions } from "../player/player.ts";
import type { Preferences } from "./preferences.ts";
import { RelayWatch } from "./relay-watch.ts";
import { answer, type TabStage } from "./requests.ts";

export interface HostOptions extends Omit<PlayerOptions, "name"> {
  stage: TabStage;
  preferences: Preferences;
}

export class Host {
  readonly changes = new Listeners();
  readonly #options: HostOptions;
  #opening: Promise<void>;
  #running: { player: Player; relay: RelayWatch } | undefined;
  #fault: string | undefined;

  constructor(options: HostOptions) {
    this.#options = options;
    this.#opening = this.#open();
    options.preferences.changes.add(() => this.#applySettings());
  }

  /** Checks the line to the relay, or tries again to read storage that failed. */
  nudge(): void {
    this.#running?.player.nudge();
    if (this.#fault) this.#opening = this.#opening.then(() => (this.#running ? undefined : this.#open()));
  }

  view(): View | undefined {
    if (this.#running) return this.#playerView(this.#running.player, this.#running.relay);
    return this.#fault === undefined ? undefined : { fault: this.#fault };
  }

  async answer(request: PageRequest): Promise<unknown> {
    if (request.type === "reopen") this.nudge();
    await this.#opening;
    if (!this.#running) throw new Error(this.#fault);
    return answer({ ...this.#options, ...this.#running }, request);
  }

  async #open(): Promise<void> {
    const { preferences } = this.#options;
    try {
      // Without the settings there is no exclusion list, so nothing may be shown or controlled.
      await preferences.load();
      const player = await Player.open({ ...this.#options, name: () => preferences.current.name });
      player.changes.add(() => this.changes.notify());
      this.#running = { player, relay: this.#dial(player) };
      this.#fault = undefined;
    } catch (error) {
      this.#fault = messageOf(error);
    }
    this.changes.notify();
  }

  #dial(player: Player): RelayWatch {
    const relay = new RelayWatch(player, this.#options.preferences.current.relayAddress);
    relay.changes.add(() => this.changes.notify());
    return relay;
  }

  #applySettings(): void {
    const { stage, preferences } = this.#options;
    const running = this.#running;
    stage.settingsChanged();
    if (running && running.relay.address !== preferences.current.relayAddress) {
      running.relay.stop();
      running.relay = this.#dial(running.player);
    }
    running?.player.refresh();
    this.changes.notify();
  }

  #playerView({ publicKey, keys, pairings, audit }: Player, relay: RelayWatch): PlayerView {
    const recent = pairings.offers.filter((offer) => offer.expiresAt > this.#options.clock.wall());
    return {
      fault: null,
      playerId: keyId(publicKey),
      settings: this.#options.preferences.current,
      relay: relay.status,
      suggestions: relay.suggestions,
      keys,
      unusedSecrets: pairings.offers.filter((offer) => !offer.claim).map((offer) => offer.secret),
      requests: pairings.requests,
      contested: recent.flatMap(({ claim }) =>
        claim?.contested && claim.decision === "authorized" && keys.some((key) => key.id === claim.key)
          ? [claim]
          : [],
      ),
      audit: audit.entries,
      auditProblem: audit.problem ?? null,
      unseenStrangers: audit.unseenStrangers,
    };
  }
}
