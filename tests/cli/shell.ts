import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DIST } from "../../scripts/build/bundle.ts";

export const CLI_MAIN = join(DIST, "cli/main.js");

export interface Ended {
  code: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

/** A program that a test has started. Await `ended`, or watch `stdout` and `stderr` grow. */
export class Running {
  stdout = "";
  stderr = "";
  readonly child: ChildProcess;
  readonly ended: Promise<Ended>;

  constructor(program: string, args: string[], options: { cwd?: string; env?: object } = {}) {
    this.child = spawn(program, args, { cwd: options.cwd, env: { ...process.env, ...options.env } });
    this.child.stdout.setEncoding("utf8").on("data", (text) => (this.stdout += text));
    this.child.stderr.setEncoding("utf8").on("data", (text) => (this.stderr += text));
    this.ended = new Promise((resolve, reject) => {
      this.child.on("error", reject);
      this.child.on("close", (code, signal) =>
        resolve({ code, signal, stdout: this.stdout, stderr: this.stderr }),
      );
    });
  }

  /** The whole lines of standard output so far. */
  get lines() {
    return this.stdout.split("\n").slice(0, -1);
  }

  stop(signal: NodeJS.Signals = "SIGTERM") {
    this.child.kill(signal);
    return this.ended;
  }
}

/** A scratch folder, with a `home` in it that does not exist yet, and the programs started there. */
export class Shell {
  readonly folder = mkdtempSync(join(tmpdir(), "couchkey-shell-"));
  readonly home = join(this.folder, "home");
  readonly #started: Running[] = [];

  spawn(program: string, args: string[], env = {}) {
    const running = new Running(program, args, {
      cwd: this.folder,
      env: { COUCHKEY_HOME: this.home, ...env },
    });
    this.#started.push(running);
    return running;
  }

  /** Starts the shipped `couchkey`. */
  start(...args: string[]) {
    return this.spawn(process.execPath, [CLI_MAIN, ...args]);
  }

  run(...args: string[]) {
    return this.start(...args).ended;
  }

  /** The output of a command that has to succeed without a word on standard error. */
  async ok(...args: string[]) {
    const { code, stdout, stderr } = await this.run(...args);
    if (code !== 0 || stderr) throw new Error(`couchkey ${args.join(" ")} ended with ${code}: ${stderr}`);
    return stdout;
  }

  async status(...args: string[]) {
    return JSON.parse(await this.ok("status", "--json", ...args));
  }

  async close() {
    await Promise.all(this.#started.map((running) => running.stop("SIGKILL")));
    rmSync(this.folder, { recursive: true, force: true });
  }
}
