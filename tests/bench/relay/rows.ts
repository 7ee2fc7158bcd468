import { setTimeout as sleep } from "node:timers/promises";
import { atMost, interleave, NO_TARGET, ratioRow, type Target, under } from "../compare.ts";
import { type Row, spreadOf } from "../row.ts";
import { Arena, type NextSender } from "./arena.ts";
import { bareWs, type Contender, couchkey, nats, socketIo } from "./contenders.ts";
import { requireOpenFiles, residentBytes } from "./process-use.ts";

const PAIRS = 100;
const CONTENDERS = [couchkey, bareWs, socketIo, nats];

const FULL = { rounds: 15, roundMs: 300, many: 10_000, memoryRounds: 3, settleMs: 3000 };
const QUICK = { rounds: 2, roundMs: 120, many: 1000, memoryRounds: 1, settleMs: 200 };
type Size = typeof FULL;

/** A quick run is too small to judge the rows on memory and on many connections. */
export async function relayRows({ quick }: { quick: boolean }): Promise<Row[]> {
  const size = quick ? QUICK : FULL;
  requireOpenFiles(size.many * 1.1 + 500);
  return [...(await cpuRows(size)), ...(await memoryRows(size)), ...(await scaleRows(size))];
}

/** A peer with no target is still shown. */
function peerRows(what: string, samples: number[][], unit: string, targets: Map<Contender, Target>): Row[] {
  const [ours = [], ...theirs] = samples;
  return CONTENDERS.slice(1).map((peer, index) =>
    ratioRow(what, peer.name, targets.get(peer) ?? NO_TARGET, ours, theirs[index] ?? [], unit),
  );
}

async function cpuRows({ rounds, roundMs }: Size): Promise<Row[]> {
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
async function memoryRows({ many, memoryRounds, settleMs }: Size): Promise<Row[]> {
  const first = 100;
  const samples = await interleave(CONTENDERS, memoryRounds, async (contender) => {
    const arena = await Arena.open(contender, first);
    const before = residentBytes(arena.server.pid);
    await arena.growTo(many);
    await sleep(settleMs);
    const growth = residentBytes(arena.server.pid) - before;
    await arena.close();
    return growth / (many - first) / 1024;
  });
  const what = `Relay memory per idle connection, at ${many.toLocaleString("en")}`;
  const value = spreadOf(samples[0] ?? []);
  const detail = `growth of resident memory, ${settleMs / 1000} s after the last login`;
  return [
    { what, beside: "", value, unit: "KB", target: "at most 10 KB", holds: value.median <= 10, detail },
    ...peerRows(what, samples, "KB", new Map([[nats, under(0.5)]])),
  ];
}

/** The same number in flight on both, but passed on so that every open connection takes its turn. */
async function scaleRows({ many, rounds, roundMs }: Size): Promise<Row[]> {
  const passOn: NextSender = (receiver, endpoints) => (receiver + 2 * PAIRS) % endpoints;
  const few = Math.max(many / 10, 2 * PAIRS);
  const measure = (arena: Arena): Promise<number> => arena.cpuPerEnvelope(PAIRS, 1, 2 * roundMs, passOn);
  const rows: Row[] = [];
  // Bare ws shows how much of the growth is the machine's.
  for (const [contender, target] of [
    [couchkey, atMost(1.2)],
    [bareWs, NO_TARGET],
  ] as const) {
    const arenas = [await Arena.open(contender, many), await Arena.open(contender, few)];
    await interleave(arenas, Math.ceil(rounds / 4), measure);
    const [large = [], small = []] = await interleave(arenas, rounds, measure);
    for (const arena of arenas) await arena.close();
    const what = `${contender.name}: CPU per envelope with ${many.toLocaleString("en")} connections open`;
    rows.push(ratioRow(what, `itself with ${few.toLocaleString("en")}`, target, large, small, "µs"));
  }
  return rows;
}
