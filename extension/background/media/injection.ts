/** Putting scripts into tabs. A tab may close, or be one that the browser protects, so any of it may fail. */
import type { Broadcast } from "../../content/messages.ts";
import { SCRIPT_FILES } from "../../content/script-files.ts";

type Script = keyof typeof SCRIPT_FILES;

const PAGE_WORLD: Script[] = ["hooks", "driver"];

export function ignore(): undefined {}

export async function inject(target: chrome.scripting.InjectionTarget, ...scripts: Script[]): Promise<void> {
  for (const script of scripts) {
    const world = PAGE_WORLD.includes(script) ? "MAIN" : "ISOLATED";
    await chrome.scripting
      .executeScript({ target, files: [SCRIPT_FILES[script]], world, injectImmediately: true })
      .catch(ignore);
  }
}

/** Resolves with the first answer, if there is one. */
export function broadcast(tabId: number, message: Broadcast, frameId?: number): Promise<unknown> {
  return chrome.tabs.sendMessage(tabId, message, frameId === undefined ? {} : { frameId }).catch(ignore);
}

export type WebTab = chrome.tabs.Tab & { id: number };

export async function webTabs(): Promise<WebTab[]> {
  const tabs = await chrome.tabs.query({ url: ["http://*/*", "https://*/*"] });
  return tabs.filter((tab): tab is WebTab => tab.id !== undefined && !tab.incognito && !tab.discarded);
}

/** Has a tab's frames connect to this worker. One from before an install or update gets the scripts first. */
export async function greet({ id: tabId, url }: WebTab): Promise<void> {
  if (await broadcast(tabId, { media: "worker-started" })) return;
  await inject({ tabId, allFrames: true }, "bridge", "hooks", "sweep");
  const announced = chrome.runtime
    .getManifest()
    .content_scripts?.find(({ js }) => js?.includes(SCRIPT_FILES.announce));
  const browsable = announced?.matches ? await chrome.tabs.query({ url: announced.matches }) : [];
  if (browsable.some((tab) => tab.id === tabId && tab.url === url)) await inject({ tabId }, "announce");
}
