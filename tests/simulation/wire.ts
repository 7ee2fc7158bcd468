import { equal } from "../../crypto/bytes.ts";
import type { Dial, RelayListener } from "../../protocol/relay-link.ts";
import type { DeviceClock } from "./time.ts";

export interface Envelope {
  sender: Uint8Array;
  recipient: Uint8Array;
  bytes: Uint8Array;
}

interface Socket {
  key: Uint8Array;
  address: string;
  listener: RelayListener;
  /** Looks open and carries nothing. */
  dead: boolean;
}

/** A stand-in for the relay and the sockets to it. It is honest until `route` is replaced. */
export class Wire {
  sockets = new Set<Socket>();
  /** Every envelope that was handed over. */
  log: Envelope[] = [];
  latencyMs = 5;
  route = (envelope: Envelope, address: string) => this.deliver(envelope, address);
  #clock: DeviceClock;

  constructor(clock: DeviceClock) {
    this.#clock = clock;
  }

  dial: Dial = (address, signer, listener) => {
    const socket = { key: signer.publicKey, address, listener, dead: false };
    let cancelLogin = () => {};
    const connect = () => {
      this.sockets.delete(socket);
      cancelLogin();
      cancelLogin = this.#clock.after(2 * this.latencyMs, () => {
        socket.dead = false;
        this.sockets.add(socket);
        listener.onStatus({ phase: "online", transport: "websocket" });
      });
    };
    connect();
    return {
      send: (recipient, bytes) => {
        if (!this.sockets.has(socket)) return false;
        if (socket.dead) return true;
        const envelope = { sender: socket.key, recipient, bytes };
        this.log.push(envelope);
        this.route(envelope, address);
        return true;
      },
      nudge: () => void (socket.dead && connect()),
      redial: connect,
      close: () => {
        cancelLogin();
        this.sockets.delete(socket);
      },
    };
  };

  /** With no address, to the recipient at any relay. */
  deliver({ sender, recipient, bytes }: Envelope, address?: string) {
    this.#clock.after(this.latencyMs, () => {
      const sockets = this.socketsOf(recipient, address);
      for (const socket of sockets) if (!socket.dead) socket.listener.onEnvelope(sender, bytes);
      if (sockets.length > 0) return;
      for (const socket of this.socketsOf(sender, address))
        if (!socket.dead) socket.listener.onAbsent(recipient);
    });
  }

  socketsOf(key: Uint8Array, address?: string) {
    return [...this.sockets].filter(
      (socket) => equal(socket.key, key) && socket.address === (address ?? socket.address),
    );
  }
}
