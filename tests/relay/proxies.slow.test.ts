import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { freePort } from "../support/free-port.ts";
import { BlockedSocket, connect, relayForTest, talk } from "./clients.ts";
import { startCaddy, startNginx } from "./proxies.ts";

test("with every default, idle clients outlast the 60 s after which nginx cuts a connection", async () => {
  const relay = await relayForTest({ args: ["--public", "--trust-proxy"] });
  const clients = [];
  for (const startProxy of [startNginx, startCaddy]) {
    const port = await freePort();
    await startProxy(port, relay.port);
    const url = `https://localhost:${port}/couchkey/`;
    clients.push(await connect(url), await connect(url, { WebSocket: BlockedSocket }));
  }
  await sleep(90_000);
  for (const client of clients.slice(1)) await talk(clients[0], client);
  expect(clients.map(({ statuses }) => statuses.length)).toEqual([2, 2, 2, 2]);
});
