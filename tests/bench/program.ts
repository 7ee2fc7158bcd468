import { spawn } from "node:child_process";
import { once } from "node:events";

export interface Server {
  pid: number;
  port: number;
  stop(): Promise<unknown>;
}

/** Resolves once the output matches `listening`, whose first group is the port. */
export function startProgram(
  program: string,
  args: string[],
  listening = /ws:\/\/127\.0\.0\.1:(\d+)\s/,
): Promise<Server> {
  const child = spawn(program, args);
  const kill = (): boolean => child.kill("SIGKILL");
  process.once("exit", kill);
  const closed = once(child, "close").finally(() => process.off("exit", kill));
  return new Promise((resolve, reject) => {
    let output = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (text) => {
        output = (output + text).slice(-4000);
        const port = listening.exec(output)?.[1];
        if (port)
          resolve({ pid: child.pid ?? 0, port: Number(port), stop: () => Promise.all([kill(), closed]) });
      });
    }
    closed.then(() => reject(new Error(`${program} ended:\n${output}`)), reject);
  });
}
