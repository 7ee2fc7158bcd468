import { readFileSync } from "node:fs";
import type { BrowserContext } from "playwright-core";
import type { Browser, HTTPRequest } from "puppeteer-core";
import { Web } from "../sites/support/web.ts";

/** The part of Playwright's Route that `Web` uses. */
function routeOf(request: HTTPRequest) {
  return {
    request: () => request,
    fulfill: ({ path, ...response }) =>
      request.respond(path ? { contentType: "text/javascript", body: readFileSync(path) } : response),
  };
}

/** A tab whose every request is answered by the stand-ins of the site tests. */
export async function openStandIn(firefox: Browser, url: string) {
  const page = await firefox.newPage();
  await page.setRequestInterception(true);
  const route = (_pattern, answer) => page.on("request", (request) => answer(routeOf(request)));
  await Web.serve({ route } as unknown as BrowserContext);
  await page.goto(url);
  return page;
}
