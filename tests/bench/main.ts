/** `npm run bench`: every row of docs/performance.md, on loopback. */
import { cpus, totalmem } from "node:os";
import { Command, Option } from "commander";
import { ensureBuilt } from "../../scripts/ensure-built.mjs";
import { formatRow, type Row } from "./row.ts";

// Loaded one at a time: the gate's simulation wraps WebCrypto, which the other groups should not pay for.
const GROUPS = {
  relay: async (size) => (await import("./relay/rows.ts")).relayRows(size),
  tap: async (size) => (await import("./tap/rows.ts")).tapRows(size),
  remote: async (size) => (await import("./remote.ts")).remoteRows(size),
  "page-load": async (size) => (await import("./page-load.ts")).pageLoadRows(size),
  gate: async (size) => (await import("./gate.ts")).gateRows(size),
};

const {
  json,
  quick = false,
  only,
} = new Command("npm run bench --")
  .option("--json", "print one JSON document")
  .option("--quick", "a smaller run, too short to judge a target")
  .addOption(new Option("--only <group...>", "run only these rows").choices(Object.keys(GROUPS)))
  .parse()
  .opts();

ensureBuilt();
const machine = `${cpus().length} x ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;
if (!json) console.log(machine);

const rows: Row[] = [];
for (const group of only ?? Object.keys(GROUPS)) {
  for (const row of await GROUPS[group]({ quick })) {
    rows.push(row);
    if (!json) console.log(formatRow(row));
  }
}
if (json) console.log(JSON.stringify({ machine, quick, rows }, null, 2));
