/** With a fake of the browser's ports, for senders that a headless browser cannot be made to produce. */
import { afterEach, expect, test, vi } from "vitest";
import { Frames } from "./frames.ts";

function event() {
  const listeners = [];
  return {
    addListener: (listener) => listeners.push(listener),
    fire: (value) => listeners.map((listener) => listener(value)),
  };
}

function setUp(settings = () => ({ excludedSites: [] }), tabs = []) {
  const onConnect = event();
  const sendMessage = vi.fn(async () => true);
  vi.stubGlobal("chrome", {
    runtime: { onConnect },
    tabs: { onUpdated: event(), query: async () => tabs, sendMessage },
  });
  const frames = new Frames({ now: () => 0, settings, changed() {} });
  const connect = (tab, name = "frame") => {
    const sender = { url: "https://video.test/", tab };
    const port = { name, sender, onMessage: event(), onDisconnect: event(), disconnect: vi.fn() };
    onConnect.fire(port);
    port.onMessage.fire({ type: "hello", token: "1-2", ancestors: [], hasDriver: false });
    return port;
  };
  return { frames, connect, sendMessage };
}

afterEach(() => vi.unstubAllGlobals());

test("a private window is turned away, and is not greeted", async () => {
  const { frames, connect, sendMessage } = setUp(undefined, [{ id: 1, incognito: true }, { id: 2 }]);
  expect(connect({ id: 1, incognito: true }).disconnect).toHaveBeenCalled();
  connect({ id: 2 });
  expect(frames.all().map(({ tabId }) => tabId)).toEqual([2]);
  await expect.poll(() => sendMessage.mock.calls.map(([tabId]) => tabId)).toEqual([2]);
});

test("other ports are left alone", () => {
  const { frames, connect } = setUp();
  expect(connect({ id: 1 }, "page").disconnect).not.toHaveBeenCalled();
  expect(frames.all()).toEqual([]);
});

test("nothing is allowed while the settings load", () => {
  const { frames, connect } = setUp(() => undefined);
  connect({ id: 1 });
  expect([frames.all().length, frames.allowed().length]).toEqual([1, 0]);
});

test("a tab with endless frames pushes out only its own, and the total is bounded", () => {
  const { frames, connect } = setUp();
  const other = connect({ id: 1 });
  for (let n = 0; n < 1000; n++) connect({ id: 2 });
  expect(frames.all()).toHaveLength(33);
  expect(other.disconnect).not.toHaveBeenCalled();
  for (let id = 3; id < 1000; id++) connect({ id });
  expect(frames.all()).toHaveLength(512);
});
