/** The relay's rows alone: `npx tsx tests/bench/relay/main.ts [--quick]`, after `npm run build`. */
import { parseArgs } from "node:util";
import { formatRow } from "../row.ts";
import { relayRows } from "./rows.ts";

const { values } = parseArgs({ options: { quick: { type: "boolean", default: false } } });
for (const row of await relayRows(values)) console.log(formatRow(row));
