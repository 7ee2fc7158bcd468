import { setTimeout as sleep } from "node:timers/promises";
import { atMost, interleave, NO_TARGET, ratioRow, type Target, under } from "../compare.ts";
import { type Row, spreadOf } from "../row.ts";
import { Arena, type NextSender } from "./arena.ts";
import { bareWs, type Contender, couchkey, nats, socketIo } from "./contenders.ts";
import { requireOpenFiles, residentBytes } from "./process-use.ts";

const PAIRS = 100;
const CONTENDERS = [couchkey, bareWs, socketIo, nats];

const MANY = 10_000;
const ROUNDS = 15;
const ROUND_MS = 300;
const MEMORY_ROUNDS = 3;
const SETTLE_MS = 3000;

/** A quick run has no time to open many connections, and with few the figures would mean nothing. */
export async function relayRows({ quick }: { quick: boolean }): Promise<Row[]> {
  if (quick) return cpuRows(3, ROUND_MS / 3);
  requireOpenFiles(MANY * 1.1 + 500);
  return [...(await cpuRows(ROUNDS, ROUND_MS)), ...(await memoryRows()), ...(await scaleRows())];
}

/** A peer with no target is still shown. */
function peerRows(what: string, samples: number[][], unit: string, targets: Map<Contender, Target>): Row[] {
  const [ours = [], ...theirs] = samples;
  return CONTENDERS.slice(1).map((peer, index) =>
    ratioRow(what, peer.name, targets.get(peer) ?? NO_TARGET, ours, theirs[index] ?? [], unit),
  );
}

async function cpuRows(rounds: number, roundMs: number): Promise<Row[]> {
  const arenas = await Promise.all(CONTENDERS.map((contender) => Arena.open(contender, 2 * PAIRS)));
  const answer: NextSender = (receiver) => receiver;
  const measure = (inFlight: number, count: number): Promise<number[][]> =>
    interleave(arenas, count, (arena) => arena.cpuPerEnvelope(PAIRS, inFlight, roundMs, answer));
  // Warms the compilers up.
  await measure(4, Math.ceil(rounds / 4));
  const [single, deep] = [await measure(1, rounds), await measure(16, rounds)];
  for (const arena of arenas) await arena.close();

  const what = `Relay CPU per envelope, ${2 * PAIRS} sockets`;
  const singleTargets = new Map([
    [bareWs, atMost(1.1)],
    [socketIo, atMost(1 / 3, "at most a third")],
    [nats, atMost(1)],
  ]);
  const deepTargets = new Map([
    [bareWs, atMost(0.85)],
    [nats, under(1)],
  ]);
  return [
    ...peerRows(`${what}, one in flight a pair`, single, "µs", singleTargets),
    ...peerRows(`${what}, 16 in flight a pair`, deep, "µs", deepTargets),
  ];
}

/** The growth of a fresh server's resident memory, with no forced garbage collection. */
async function memoryRows(): Promise<Row[]> {
  const first = 100;
  const samples = await interleave(CONTENDERS, MEMORY_ROUNDS, async (contender) => {
    const arena = await Arena.open(contender, first);
    const before = residentBytes(arena.server.pid);
    await arena.growTo(MANY);
    await sleep(SETTLE_MS);
    const growth = residentBytes(arena.server.pid) - before;
    await arena.close();
    return growth / (MANY - first) / 1024;
  });
  const what = `Relay memory per idle connection, at ${MANY.toLocaleString("en")}`;
  const value = spreadOf(samples[0] ?? []);
  const detail = `growth of resident memory, ${SETTLE_MS / 1000} s after the last login`;
  return [
    { what, beside: "", value, unit: "KB", target: "at most 10 KB", holds: value.median <= 10, detail },
    ...peerRows(what, samples, "KB", new Map([[nats, under(0.5)]])),
  ];
}

/** The same number in flight on both, but passed on so that every open connection takes its turn. */
async function scaleRows(): Promise<Row[]> {
  const passOn: NextSender = (receiver, endpoints) => (receiver + 2 * PAIRS) % endpoints;
  const few = MANY / 10;
  const measure = (arena: Arena): Promise<number> => arena.cpuPerEnvelope(PAIRS, 1, 2 * ROUND_MS, passOn);
  const rows: Row[] = [];
  // Bare ws shows how much of the growth is the machine's.
  for (const [contender, target] of [
    [couchkey, atMost(1.2)],
    [bareWs, NO_TARGET],
  ] as const) {
    const arenas = [await Arena.open(contender, MANY), await Arena.open(contender, few)];
    await interleave(arenas, Math.ceil(ROUNDS / 4), measure);
    const [large = [], small = []] = await interleave(arenas, ROUNDS, measure);
    for (const arena of arenas) await arena.close();
    const what = `${contender.name}: CPU per envelope with ${MANY.toLocaleString("en")} connections open`;
    rows.push(ratioRow(what, `itself with ${few.toLocaleString("en")}`, target, large, small, "µs"));
  }
  return rows;
}
