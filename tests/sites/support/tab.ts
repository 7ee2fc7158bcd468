import type { CDPSession, Page } from "playwright-core";
import { expect } from "vitest";
import { EXTENSION_ID } from "../../support/desktop.ts";

/** A page, scripted without the user gesture that Playwright's own `evaluate` brings. */
export class Tab {
  constructor(
    readonly page: Page,
    readonly cdp: CDPSession,
  ) {}

  async run(expression: string, contextId?: number) {
    const options = { expression, contextId, returnByValue: true, awaitPromise: true, userGesture: false };
    const { result, exceptionDetails } = await this.cdp.send("Runtime.evaluate", options);
    if (exceptionDetails) throw new Error(`${expression}: ${exceptionDetails.exception?.description}`);
    return result.value;
  }

  /** In the content scripts' own world. */
  async runInExtensionWorld(expression: string) {
    let contextId;
    this.cdp.on("Runtime.executionContextCreated", ({ context }) => {
      if (context.origin.includes(EXTENSION_ID)) contextId = context.id;
    });
    await this.cdp.send("Runtime.enable");
    expect(contextId).toBeDefined();
    return this.run(expression, contextId);
  }

  async until(expression: string) {
    await expect.poll(() => this.run(`Boolean(${expression})`), { message: expression }).toBe(true);
  }

  windowState = async () => (await this.cdp.send("Browser.getWindowForTarget")).bounds.windowState;
}
