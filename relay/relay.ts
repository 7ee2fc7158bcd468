import type { IncomingMessage, ServerResponse } from "node:http";
import type { Duplex } from "node:stream";

/** A relay with no server of its own. */
export interface Relay {
  /** False when the request is not below the relay's path, and so is left to the caller. */
  handleRequest(request: IncomingMessage, response: ServerResponse): boolean;
  /** The same for a server's `upgrade` event. */
  handleUpgrade(request: IncomingMessage, socket: Duplex, head: Buffer): boolean;
  /** Tells all clients to come back later, and lets go of Redis and the key file. */
  close(): void;
}
