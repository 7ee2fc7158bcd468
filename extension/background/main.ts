/** The worker. A browser may stop it and run this file again at any time, so every listener is added at once. */
import { PlayerClock } from "../../crypto/clock.ts";
import { relayDialer } from "../../protocol/relay-client.ts";
import { systemClock as clock } from "../../protocol/system-clock.ts";
import { indexedDbStore } from "../../storage/indexed-db.ts";
import { badgeFor } from "./host/badge.ts";
import { defaultName } from "./host/default-name.ts";
import { Host } from "./host/host.ts";
import { PagePorts } from "./host/page-ports.ts";
import { Preferences } from "./host/preferences.ts";
import { stayAwake } from "./host/stay-awake.ts";
import { welcomeOnce } from "./host/welcome.ts";
import { createTabStage } from "./media/index.ts";

const playerClock = new PlayerClock(clock);
const now = (): number => playerClock.now();
const store = indexedDbStore();
const preferences = new Preferences(store, defaultName(navigator.userAgent));
const stage = createTabStage({
  now,
  store,
  settings: () => (preferences.isLoaded ? preferences.current : undefined),
});
const host = new Host({ store, clock, now, dial: relayDialer(), stage, preferences });

const pages = new PagePorts(host, clock);
const redrawBadge = badgeFor(() => host.view(), clock);

function show(): void {
  pages.viewChanged();
  redrawBadge();
}

host.changes.add(show);
// A pairing request runs out with no event, so the view is also looked at on each tick.
stayAwake({ onTick: show, onCheck: () => host.nudge() });
chrome.runtime.onConnect.addListener((port) => pages.accept(port));
chrome.runtime.onInstalled.addListener(({ reason }) => {
  if (reason === "install") void welcomeOnce();
});
