/** Records as JSON files that only their owner can read. */
import { mkdir, open } from "node:fs/promises";
import { join } from "node:path";
import { lock } from "proper-lockfile";
import writeFileAtomic from "write-file-atomic";
import type { Store } from "../../storage/store.ts";

const FOLDER_MODE = 0o700;
const FILE_MODE = 0o600;

/** A lock that a killed process left behind is taken over well within the time that others wait for it. */
const LOCKING = {
  stale: 5000,
  retries: { retries: 200, factor: 1, minTimeout: 35 },
  realpath: false,
};

export function fileStore(folder: string): Store {
  const fileOf = (name: string): string => join(folder, `${name}.json`);
  return {
    get: (name) => read(fileOf(name)),
    async update(name, change) {
      const file = fileOf(name);
      await mkdir(folder, { recursive: true, mode: FOLDER_MODE });
      let lost: Error | undefined;
      const release = await lock(file, { ...LOCKING, onCompromised: (error) => (lost = error) });
      try {
        const text = JSON.stringify(change(await read(file)), refuseCryptoKeys, 2);
        if (lost) throw lost;
        await writeFileAtomic(file, `${text}\n`, { mode: FILE_MODE });
      } finally {
        if (!lost) await release();
      }
    },
  };
}

async function read(file: string): Promise<unknown> {
  const handle = await open(file).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "ENOENT") throw error;
  });
  if (!handle) return undefined;
  try {
    // Windows has no such bits; there a file takes the access list of the user's profile.
    if (process.platform !== "win32" && (await handle.stat()).mode & 0o077) {
      throw new Error(`other users have access to ${file}; give it mode 600`);
    }
    return parse(await handle.readFile("utf8"));
  } finally {
    await handle.close();
  }
}

/** What is not JSON stays text, which no record accepts. The parser's own message could quote the key. */
function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** JSON would write one as `{}`. Refusing it makes `loadIdentity` choose a key that a file can hold. */
function refuseCryptoKeys(_name: string, value: unknown): unknown {
  if (value instanceof CryptoKey) throw new TypeError("A file cannot hold a CryptoKey.");
  return value;
}
