import { setTimeout as sleep } from "node:timers/promises";
import { startRelay } from "../../support/relay.ts";
import { cpuMicroseconds, residentBytes } from "../relay/process-use.ts";
import { spreadOf } from "../row.ts";
import { Crowd } from "./crowd.ts";
import { flood, stall } from "./nuisances.ts";

export const MB = 1024 * 1024;
export const RETURN_LIMIT_SECONDS = 30;
/** The heap's part of the 512 MB. The rest is for buffers and Node itself, and is checked by the peak. */
const HEAP_CAP_MB = 384;
const MEMORY_SAMPLES = 100;

export interface Plan {
  connections: number;
  pairs: number;
  /** Envelopes a second, from all pairs together. */
  rate: number;
  seconds: number;
}

export type Result = Awaited<ReturnType<typeof runLoad>>;

export async function runLoad({ connections, pairs, rate, seconds }: Plan) {
  const relay = await startRelay({
    // Every client here has one address. All other limits are the defaults.
    args: ["--public", "--max-per-address", `${2 * connections + 100}`],
    env: { NODE_OPTIONS: `--max-old-space-size=${HEAP_CAP_MB}` },
  });
  const crowd = new Crowd();
  const isWhole = (): boolean => crowd.online === connections;
  const isDelivered = (): boolean => crowd.received === crowd.sent;
  await crowd.join(relay.url, connections, pairs);
  if (!(await waitFor(isWhole, 60)))
    throw new Error(`Only ${crowd.online} clients logged in:\n${relay.output()}`);

  const stop = new AbortController();
  const nuisances = Promise.all([
    flood(relay.port, crowd.members[0].key, stop.signal),
    stall(relay.port, stop.signal),
  ]);
  const memory: number[] = [];
  const cpuBefore = cpuMicroseconds(relay.pid);
  const start = performance.now();
  for (let elapsed = 0; elapsed < seconds; elapsed = (performance.now() - start) / 1000) {
    while (crowd.sent < elapsed * rate) crowd.sendNext();
    if (memory.length < (elapsed / seconds) * MEMORY_SAMPLES) memory.push(residentBytes(relay.pid));
    await sleep(5);
  }
  const cpuShare = (cpuMicroseconds(relay.pid) - cpuBefore) / ((performance.now() - start) * 1000);
  stop.abort();
  const [flooderRefused, stalledRefused] = await nuisances;
  await waitFor(isDelivered, 10);
  const fifth = (index: number): number =>
    spreadOf(memory.slice((index * memory.length) / 5, ((index + 1) * memory.length) / 5)).median;
  const steady = {
    disconnections: crowd.disconnections,
    medianLatency: crowd.latency(0.5),
    p99Latency: crowd.latency(0.99),
    // The first fifth is left out, as the heap is still finding its size.
    earlyMemory: fifth(1),
    lateMemory: fifth(4),
  };
  let peakMemory = residentBytes(relay.pid, "VmHWM");

  /** Seconds until all are back, and an envelope each way in every pair shows that they really are. */
  async function restart(signal: NodeJS.Signals) {
    const [startedAt, disconnectedBefore] = [performance.now(), crowd.disconnections];
    await relay.restart(signal);
    const isBack = await waitFor(
      () => isWhole() && crowd.disconnections >= disconnectedBefore + connections,
      2 * RETURN_LIMIT_SECONDS,
    );
    if (!isBack) return Number.POSITIVE_INFINITY;
    const returnSeconds = (performance.now() - startedAt) / 1000;
    for (let count = 0; count < 2 * pairs; count++) crowd.sendNext();
    await waitFor(isDelivered, 10);
    peakMemory = Math.max(peakMemory, residentBytes(relay.pid, "VmHWM"));
    return returnSeconds;
  }
  const afterDrain = await restart("SIGTERM");
  const afterCrash = await restart("SIGKILL");

  crowd.leave();
  await relay.stop();
  const { sent, received, strays } = crowd;
  return {
    ...steady,
    connections,
    seconds,
    sent,
    lost: sent - received,
    strays,
    cpuShare,
    peakMemory,
    flooderRefused,
    stalledRefused,
    afterDrain,
    afterCrash,
  };
}

async function waitFor(holds: () => boolean, seconds: number): Promise<boolean> {
  const deadline = performance.now() + seconds * 1000;
  while (!holds() && performance.now() < deadline) await sleep(20);
  return holds();
}
