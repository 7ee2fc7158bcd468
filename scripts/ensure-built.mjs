/** Brings a checkout up to date. Plain JavaScript with no imports of packages: it runs before they exist. */
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** What `dist/` is made from. */
export const SOURCES = [
  "crypto",
  "protocol",
  "storage",
  "relay",
  "remote",
  "extension",
  "library",
  "ui",
  "scripts/build",
];
const OUTPUTS = [
  "relay/main.js",
  "remote/index.html",
  "extension/chromium/manifest.json",
  "cli/main.js",
  "library/index.d.ts",
];

/**
 * Installs and builds what is missing or out of date, or ends the process with the reason.
 * @returns {void}
 */
export function ensureBuilt() {
  ensureInstalled();
  const newestSource = Math.max(...[...SOURCES, "package.json", "package-lock.json"].map(changedAt));
  if (Math.min(...OUTPUTS.map((file) => changedAt(join("dist", file)))) > newestSource) return;
  console.error("Building Couchkey...");
  run("The build", process.execPath, ["--import", "tsx", "scripts/build.ts"]);
}

/** @returns {void} */
function ensureInstalled() {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19))
    fail(`Couchkey needs Node 20.19 or later, not ${process.version}.`);
  // npm writes its own copy of the lock last, so an install that was cut short has none.
  const isCurrent = changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json");
  if (isCurrent && existsSync(join(ROOT, "node_modules/tsx"))) return;
  // A linked node_modules belongs to another checkout, and npm ci would empty it.
  if (lstatSync(join(ROOT, "node_modules"), { throwIfNoEntry: false })?.isSymbolicLink()) return;

  console.error("Installing packages...");
  // Run from `prepare`, this inherits the settings of an `npm install -g` or an `npm pack --dry-run`.
  const args = [
    "ci",
    "--include=dev",
    "--ignore-scripts",
    "--global=false",
    "--location=project",
    "--dry-run=false",
  ];
  const npm = process.env.npm_execpath;
  if (npm?.endsWith("npm-cli.js")) run("npm ci", process.execPath, [npm, ...args]);
  else run("npm ci", "npm", args, process.platform === "win32");
}

/**
 * The latest change to a file, or to a folder and all in it; 0 when it is missing.
 * @param {string} path
 * @returns {number}
 */
function changedAt(path) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats?.mtimeMs ?? 0;
  const names = readdirSync(join(ROOT, path)).filter(isSource);
  return Math.max(stats.mtimeMs, ...names.map((name) => changedAt(join(path, name))));
}

/**
 * @param {string} name
 * @returns {boolean}
 */
export function isSource(name) {
  return !/\.test\.tsx?$|~$|\.sw.$/.test(name);
}

/**
 * Keeps standard output clear, for `npm pack --json`.
 * @param {string} what
 * @param {string} command
 * @param {string[]} args
 * @param {boolean} shell Windows runs npm.cmd only through its shell.
 * @returns {void}
 */
function run(what, command, args, shell = false) {
  const { status, error } = spawnSync(command, args, { cwd: ROOT, stdio: ["inherit", 2, 2], shell });
  if (status !== 0) fail(`${what} failed: ${error?.message ?? "see the lines above."}`);
}

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(message);
  process.exit(1);
}
