import { expect, test } from "vitest";
import { routeFor, warningsFor } from "./link-route.ts";

const LOCAL = "http://localhost:5120/";
const LAN = "http://192.168.1.20:5120/";
const PUBLIC = "https://relay.example/";
const STATIC = "https://app.example/remote/";

test.each([
  // The three settings, the relay's suggestions, then the link's app and relay, and the warnings.
  [[LOCAL, "", ""], [LAN], [LAN, LAN], []],
  [[LOCAL, "", ""], ["https://tv.example/"], ["https://tv.example/", "https://tv.example/"], []],
  [[LOCAL, "", ""], [], [LOCAL, LOCAL], ["loopback-app"]],
  [[LOCAL, LOCAL, ""], [LAN], [LOCAL, LOCAL], ["loopback-app"]],
  [
    [LOCAL, "http://tv.local:8080/app/", ""],
    [LAN],
    ["http://tv.local:8080/app/", "http://tv.local:5120/"],
    [],
  ],
  [[LOCAL, "http://[fd00::2]:5120/", ""], [], ["http://[fd00::2]:5120/", "http://[fd00::2]:5120/"], []],
  [[LOCAL, "http://0.0.0.0:5120/", LAN], [], ["http://0.0.0.0:5120/", LAN], ["loopback-app"]],
  [[LOCAL, LAN, LOCAL], [LAN], [LAN, LOCAL], ["loopback-relay"]],
  [[LOCAL, STATIC, LAN], [], [STATIC, LAN], ["mixed-content"]],
  [[LOCAL, "", PUBLIC], [LAN], [LAN, PUBLIC], ["plain-app-public-relay"]],
  [[PUBLIC, STATIC, ""], [], [STATIC, PUBLIC], []],
  [[PUBLIC, LAN, ""], [], [LAN, PUBLIC], ["plain-app-public-relay"]],
  [[PUBLIC, `${PUBLIC}app/`, ""], [], [`${PUBLIC}app/`, PUBLIC], ["relay-serves-app"]],
  [[LAN, LAN, ""], [], [LAN, LAN], ["relay-serves-app"]],
])(
  "settings %j with suggestions %j",
  ([relayAddress, appAddress, remoteRelayAddress], own, [app, relay], warnings) => {
    const settings = { relayAddress, appAddress, remoteRelayAddress };
    expect(routeFor(settings, own)).toEqual({ app, relay });
    expect(warningsFor(settings, { app, relay })).toEqual(warnings);
  },
);

test("a relay on another computer is never assumed to serve the app", () => {
  expect(
    routeFor({ relayAddress: PUBLIC, appAddress: "", remoteRelayAddress: "" }, [PUBLIC]),
  ).toBeUndefined();
});
