/** What each request from the options page or the popup does. */
import { CouchkeyError } from "../../../crypto/errors.ts";
import { parseKeyFile } from "../../../crypto/key-file.ts";
import { bytesOf } from "../../../protocol/fields.ts";
import type { ImportReport, PageRequest } from "../../page-messages.ts";
import type { createTabStage } from "../media/index.ts";
import type { Grant } from "../player/authorized-keys.ts";
import type { Player } from "../player/player.ts";
import type { Preferences } from "./preferences.ts";
import type { RelayWatch } from "./relay-watch.ts";

export type TabStage = ReturnType<typeof createTabStage>;

interface Parts {
  player: Player;
  preferences: Preferences;
  relay: RelayWatch;
  stage: TabStage;
}

export async function answer(
  { player, preferences, relay, stage }: Parts,
  request: PageRequest,
): Promise<unknown> {
  switch (request.type) {
    case "changeSettings":
      return preferences.change(request.changes);
    case "excludeSite":
      return preferences.exclude(request.site);
    case "includeSite":
      return preferences.include(request.site);
    case "offerPairing":
      await relay.refresh();
      return player.pairings.offer();
    case "withdrawPairing":
      return player.pairings.withdraw(request.secret);
    case "authorize":
      return player.admin.authorize(request.id, request.grant);
    case "decline":
      return player.admin.decline(request.id);
    case "addKeys":
      await relay.refresh();
      return addKeys(player, bytesOf(request.file), request.grant);
    case "changeKey":
      return player.admin.change(request.id, request.changes);
    case "revoke":
      return player.admin.revoke(request.id);
    case "dismissStrangers":
      return player.audit.markSeen();
    case "checkSite":
      return stage.siteCheck();
    case "reopen":
      return undefined;
  }
}

async function addKeys(player: Player, file: Uint8Array, grant: Grant): Promise<ImportReport> {
  const { keys, problems, notes } = parseKeyFile(file);
  if (keys.length === 0) {
    const causes =
      problems.length > 0 ? problems.map(({ message }) => message) : ["There is no key in that."];
    throw new CouchkeyError("bad-keys", [...causes, "The list was left as it was."].join("\n"));
  }
  return { ...(await player.admin.add(keys, grant)), notes };
}
