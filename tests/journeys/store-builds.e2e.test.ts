import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { BROWSERS } from "../../extension/manifest.ts";
import { DIST, ROOT } from "../../scripts/build/bundle.ts";
import { EXTENSION_ID } from "../support/desktop.ts";

const built = (...path: string[]) => readFileSync(join(DIST, "extension", ...path));

test("the unpacked extension's id never changes, as every user's keys are stored under it", () => {
  expect(EXTENSION_ID).toBe("cobldkgnpnbnblgpfgfoeleldpagjbje");
});

test.each(BROWSERS)("the zip for %s holds that folder's files, with icons and with no key", (browser) => {
  const { "manifest.json": zipped = new Uint8Array(), ...files } = unzipSync(
    built(`couchkey-${browser}.zip`),
  );
  const { key: _, ...manifest } = JSON.parse(`${built(browser, "manifest.json")}`);
  expect(JSON.parse(strFromU8(zipped))).toEqual(manifest);
  for (const [name, bytes] of Object.entries(files))
    expect(built(browser, name).equals(bytes), name).toBe(true);
  for (const size of [16, 32, 48, 128]) {
    expect(Buffer.from(files[manifest.icons[size]] ?? []).readUInt32BE(16)).toBe(size);
  }
});

test.each(BROWSERS)(
  "the %s build opens no door to web pages, and the docs explain each permission",
  (browser) => {
    const manifest = JSON.parse(`${built(browser, "manifest.json")}`);
    expect(manifest.incognito).toBe("not_allowed");
    expect(manifest).not.toHaveProperty("externally_connectable");
    expect(manifest).not.toHaveProperty("web_accessible_resources");
    const docs = readFileSync(join(ROOT, "docs/extension.md"), "utf8");
    for (const permission of [...manifest.permissions, ...manifest.host_permissions])
      expect(docs).toContain(`\`${permission}\``);
  },
);

test("web-ext lint finds nothing wrong with the Firefox build", () => {
  const lint = [
    "node_modules/web-ext/bin/web-ext.js",
    "lint",
    "--output=json",
    "--source-dir=dist/extension/firefox",
  ];
  const { status, stdout } = spawnSync(process.execPath, lint, {
    cwd: ROOT,
    encoding: "utf8",
    env: { ...process.env, NO_UPDATE_NOTIFIER: "1" },
  });
  const { errors, warnings } = JSON.parse(stdout);
  expect(errors).toEqual([]);
  expect(warnings).toEqual([]);
  expect(status).toBe(0);
});

test("another build, in another time zone, gives the same zips", () => {
  const zips = () => BROWSERS.map((browser) => built(`couchkey-${browser}.zip`).toString("base64"));
  const before = zips();
  const env = { ...process.env, TZ: "Pacific/Chatham" };
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts", "extension"], { cwd: ROOT, env });
  expect(zips()).toEqual(before);
});
