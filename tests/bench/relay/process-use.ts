/** What another process has used, all its threads together. Linux only. */
import { readFileSync } from "node:fs";

/** USER_HZ, which is 100 on every Linux that Node runs on. */
const TICK_MICROSECONDS = 10_000;

function read(pid: number, file: string): string {
  if (process.platform !== "linux") throw new Error("The relay's benchmarks read /proc, so they need Linux.");
  return readFileSync(`/proc/${pid}/${file}`, "utf8");
}

/** User and system time. */
export function cpuMicroseconds(pid: number): number {
  const fields = read(pid, "stat").split(") ").at(-1)?.split(" ") ?? [];
  return (Number(fields[11]) + Number(fields[12])) * TICK_MICROSECONDS;
}

/** Resident memory now, or at its highest. */
export function residentBytes(pid: number, field: "VmRSS" | "VmHWM" = "VmRSS"): number {
  return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(read(pid, "status"))?.[1]) * 1024;
}

export function requireOpenFiles(count: number): void {
  const limit = Number(/Max open files\s+(\d+)/.exec(read(process.pid, "limits"))?.[1]);
  if (limit < count)
    throw new Error(`This run needs ${count} open files, and the limit is ${limit}. Raise ulimit -n.`);
}
