import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

export interface TcpProxy {
  url: string;
  /**
   * The connections that are open now stay open and carry nothing, as on a phone that has slept. New ones
   * work. Returns a function that delivers what was held.
   */
  freeze(): () => void;
  /** Bytes that frozen connections are holding on their way to the relay. */
  held(): number;
  /** How many WebSockets have been opened through it. */
  sockets(): number;
  close(): void;
}

/** A network that can fail: a TCP proxy on loopback, in front of the relay. */
export async function startProxy(relayPort: number): Promise<TcpProxy> {
  const lines = new Map<Socket, Socket>();
  let sockets = 0;
  const join = (near: Socket, far: Socket): void => void near.pipe(far).pipe(near);
  const server = createServer((near) => {
    const far = connect(relayPort, "127.0.0.1");
    lines.set(near, far);
    join(near, far);
    near.once("data", (request) => {
      if (/^upgrade: websocket/im.test(`${request}`)) sockets++;
    });
    near.on("error", () => far.destroy()).on("close", () => lines.delete(near));
    far.on("error", () => near.destroy());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    freeze() {
      const frozen = [...lines];
      for (const [near, far] of frozen) {
        near.unpipe(far);
        far.unpipe(near);
      }
      return () => {
        for (const [near, far] of frozen) join(near, far);
      };
    },
    held: () => [...lines.keys()].reduce((sum, near) => sum + near.readableLength, 0),
    sockets: () => sockets,
    close() {
      server.close();
      for (const socket of [...lines].flat()) socket.destroy();
    },
  };
}
