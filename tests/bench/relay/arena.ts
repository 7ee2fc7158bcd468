import { setTimeout as sleep } from "node:timers/promises";
import type { Server } from "../program.ts";
import type { Contender, Endpoint } from "./contenders.ts";
import { cpuMicroseconds } from "./process-use.ts";
import { openMany } from "./sockets.ts";

const LOSS_TIMEOUT_MS = 10_000;

/** Who sends next, when an envelope has reached endpoint `receiver`. */
export type NextSender = (receiver: number, endpoints: number) => number;

/** One running server, with its clients in pairs: 0 and 1, 2 and 3, and so on. */
export class Arena {
  readonly contender: Contender;
  readonly server: Server;
  readonly #endpoints: Endpoint[] = [];

  private constructor(contender: Contender, server: Server) {
    this.contender = contender;
    this.server = server;
  }

  static async open(contender: Contender, connections: number): Promise<Arena> {
    const arena = new Arena(contender, await contender.start());
    await arena.growTo(connections);
    return arena;
  }

  async growTo(connections: number): Promise<void> {
    const more = connections - this.#endpoints.length;
    this.#endpoints.push(...(await openMany(more, () => this.contender.connect(this.server.port))));
  }

  /** The server's CPU microseconds for each delivery, with `inFlight` envelopes in each of the first `pairs`. */
  async cpuPerEnvelope(pairs: number, inFlight: number, ms: number, nextSender: NextSender): Promise<number> {
    const endpoints = this.#endpoints;
    const messages = endpoints.map((endpoint, index) =>
      endpoint.messagesTo((endpoints[index ^ 1] as Endpoint).address),
    );
    let sent = 0;
    let delivered = 0;
    let isRunning = true;
    const send = (index: number): void => {
      sent++;
      for (const message of messages[index] ?? []) endpoints[index]?.socket.send(message);
    };
    for (const [index, endpoint] of endpoints.entries()) {
      endpoint.onPayload = () => {
        delivered++;
        if (isRunning) send(nextSender(index, endpoints.length));
      };
    }

    const before = cpuMicroseconds(this.server.pid);
    for (let count = 0; count < pairs * inFlight; count++) send(2 * (count % pairs));
    await sleep(ms);
    isRunning = false;
    for (const deadline = performance.now() + LOSS_TIMEOUT_MS; delivered < sent; await sleep(5)) {
      if (performance.now() > deadline)
        throw new Error(`${this.contender.name} lost ${sent - delivered} envelopes.`);
    }
    return (cpuMicroseconds(this.server.pid) - before) / delivered;
  }

  /** Throws if the server had dropped a client, which would have flattered its figures. */
  async close(): Promise<void> {
    const dropped = this.#endpoints.filter(({ socket }) => socket.readyState !== socket.OPEN).length;
    await this.server.stop();
    for (const { socket } of this.#endpoints) socket.terminate();
    if (dropped > 0) throw new Error(`${this.contender.name} dropped ${dropped} connections.`);
  }
}
