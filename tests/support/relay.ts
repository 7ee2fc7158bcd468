import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const RELAY_MAIN = fileURLToPath(new URL("../../dist/relay/main.js", import.meta.url));
const KEPT_OUTPUT = 1024 * 1024;

export interface RelayOptions {
  args?: string[];
  port?: number;
  env?: Record<string, string>;
}

export interface RunningRelay {
  /** `http://127.0.0.1:PORT/`, with the last slash. */
  readonly url: string;
  readonly port: number;
  readonly pid: number;
  /** Resolves with the exit code. SIGTERM drains; SIGKILL is a crash. Does nothing to a stopped relay. */
  stop(signal?: NodeJS.Signals): Promise<number | null>;
  /** Stops it if it runs, then starts it on the same port. */
  restart(signal?: NodeJS.Signals): Promise<void>;
  /** Standard output and standard error, across restarts. */
  output(): string;
}

const running = new Set<ChildProcess>();
process.once("exit", () => {
  for (const child of running) child.kill("SIGKILL");
});

/** Runs the shipped relay on loopback. */
export async function startRelay({ args = [], port = 0, env }: RelayOptions = {}): Promise<RunningRelay> {
  let child: ChildProcess;
  let output = "";
  let url = "";

  function start(): Promise<void> {
    const started = spawn(
      process.execPath,
      [RELAY_MAIN, "--host", "127.0.0.1", "--port", `${port}`, ...args],
      {
        env: { ...process.env, ...env },
        stdio: ["ignore", "pipe", "pipe"],
      },
    );
    child = started;
    running.add(started);
    let fresh: string | undefined = "";
    return new Promise((resolve, reject) => {
      const onData = (text: string): void => {
        output = (output + text).slice(-KEPT_OUTPUT);
        if (fresh === undefined) return;
        fresh += text;
        const match = /(https?):\/\/127\.0\.0\.1:(\d+)\//.exec(fresh);
        if (!match) return;
        fresh = undefined;
        [url, port] = [match[0], Number(match[2])];
        resolve();
      };
      started.stdout.setEncoding("utf8").on("data", onData);
      started.stderr.setEncoding("utf8").on("data", onData);
      started.once("close", (code) => {
        running.delete(started);
        reject(new Error(`The relay ended with code ${code} before it listened:\n${fresh}`));
      });
    });
  }

  async function stop(signal: NodeJS.Signals = "SIGTERM"): Promise<number | null> {
    if (running.has(child)) {
      child.kill(signal);
      await once(child, "close");
    }
    return child.exitCode;
  }

  await start();
  return {
    url,
    port,
    get pid() {
      return child.pid ?? 0;
    },
    stop,
    restart: (signal) => stop(signal).then(start),
    output: () => output,
  };
}
