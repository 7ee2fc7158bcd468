import type { BrowserContext, Locator, Page } from "playwright-core";
import { chromiumFlags, launchChromium, makeProfile, removeProfile } from "./chromium.ts";
import type { Desktop } from "./desktop.ts";
import type { GrantChoice } from "./options-page.ts";

export interface Phone {
  context: BrowserContext;
  page: Page;
  /** By its whole name. */
  button(name: string): Locator;
  slider(name: string): Locator;
  close(): Promise<void>;
}

/** A browser of its own, at phone size. */
export async function launchPhone({ args = [] }: { args?: string[] } = {}): Promise<Phone> {
  const profile = makeProfile();
  const context = await launchChromium(profile, {
    args: [...chromiumFlags(), ...args],
    viewport: { width: 390, height: 844 },
    isMobile: true,
    hasTouch: true,
  });
  const page = context.pages()[0] ?? (await context.newPage());
  return {
    context,
    page,
    button: (name) => page.getByRole("button", { name, exact: true }),
    slider: (name) => page.getByRole("slider", { name, exact: true }),
    close: () => context.close().then(() => removeProfile(profile)),
  };
}

/** `url` under another name for this machine. `phone.test` is plain HTTP with no secure context, as at home. */
export function onHost(url: string, hostname: string): string {
  return Object.assign(new URL(url), { hostname }).href;
}

/** The whole pairing, over the addresses that the options page has. */
export async function pairPhone(desktop: Desktop, phone: Phone, choice: GrantChoice = {}): Promise<void> {
  const options = await desktop.options();
  await phone.page.goto(await options.pairingLink());
  await phone.button("Pair").click();
  await options.authorize(choice);
}
