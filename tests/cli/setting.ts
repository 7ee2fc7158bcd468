import { afterAll, beforeAll, onTestFinished } from "vitest";
import { type RunningRelay, startRelay } from "../support/relay.ts";
import { Shell } from "./shell.ts";
import { StandInBrowser } from "./stand-in-browser.ts";

export function newShell(onFinished = onTestFinished) {
  const shell = new Shell();
  onFinished(() => shell.close());
  return shell;
}

/** One relay for a file. The result makes a browser on it that lasts for one test. */
export function withRelay() {
  let relay: RunningRelay;
  beforeAll(async () => {
    relay = await startRelay();
  });
  afterAll(() => relay?.stop());
  return async (name?: string, onFinished = onTestFinished) => {
    const browser = await StandInBrowser.start(relay.url, name);
    onFinished(() => browser.switchOff());
    return browser;
  };
}
