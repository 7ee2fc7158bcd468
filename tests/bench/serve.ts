import { once } from "node:events";
import { serve } from "@hono/node-server";
import { Hono } from "hono";

/** Serves one page, and its script as `/script.js`, on loopback. Resolves with the page's address. */
export async function servePage(defer, html: string, script = "") {
  const app = new Hono()
    .get("/", (context) => context.html(html))
    .get("/script.js", (context) => context.body(script, 200, { "content-type": "text/javascript" }));
  const server = serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0, overrideGlobalObjects: false });
  await once(server, "listening");
  defer(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}
