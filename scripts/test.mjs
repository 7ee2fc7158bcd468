/** `npm test`, with all its own set-up. Arguments go to vitest, as in `npm test -- tests/journeys`. */
import { spawnSync } from "node:child_process";
import { ensureBuilt, ROOT } from "./ensure-built.mjs";

/**
 * @param {string[]} args
 * @returns {void}
 */
function runNode(args) {
  const { status } = spawnSync(process.execPath, args, { cwd: ROOT, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

const args = process.argv.slice(2);
const named = args.join(" ").match(/(?<=--project[= ])\S+/g);
const projects = named ? [] : ["--project", "unit", "--project", "e2e"];

ensureBuilt();
// Ahead of the tests, so that installing a browser does not count against a test's time limit.
if (named?.join() !== "unit") runNode(["--import", "tsx", "tests/support/announce-browser.ts"]);
runNode(["node_modules/vitest/vitest.mjs", "run", ...projects, ...args]);
