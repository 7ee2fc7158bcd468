/** What another process has used, all its threads together. Linux only. */
import { readdirSync, readFileSync } from "node:fs";

function read(pid: number, file: string): string {
  if (process.platform !== "linux") throw new Error("The relay's benchmarks read /proc, so they need Linux.");
  return readFileSync(`/proc/${pid}/${file}`, "utf8");
}

/** User and system time, from the scheduler: the 10 ms ticks of `stat` are too coarse for a short round. */
export function cpuMicroseconds(pid: number): number {
  const threads = readdirSync(`/proc/${pid}/task`);
  const nanoseconds = threads.reduce(
    (sum, id) => sum + Number.parseInt(read(pid, `task/${id}/schedstat`), 10),
    0,
  );
  if (!(nanoseconds > 0)) throw new Error("This kernel does not report CPU time in schedstat.");
  return nanoseconds / 1000;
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
