/** The command line and the library, which share their code. */
import { execFile } from "node:child_process";
import { chmod, mkdir, mkdtemp, readFile, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { bundleForNode, clear, DIST, ROOT } from "./bundle.ts";

const TSC = fileURLToPath(new URL("bin/tsc", import.meta.resolve("typescript/package.json")));
/** A relative import in a declaration file, without its extension. */
const OWN_IMPORT = /(?<=(?:from |import\()")(\.[^"]*)\.ts(?=")/g;

export async function build(): Promise<void> {
  const [cli, library] = [join(DIST, "cli"), join(DIST, "library")];
  await Promise.all([clear(cli), clear(library)]);
  await bundleForNode({ entryPoints: ["remote/cli/main.ts"], outdir: cli });
  await chmod(join(cli, "main.js"), 0o755);
  await bundleForNode({ entryPoints: ["library/index.ts"], outdir: library });
  await writeDeclarations(join(library, "types"));
  await writeFile(
    join(library, "index.d.ts"),
    '/// <reference types="node" />\nexport * from "./types/library/index.js";\n',
  );
}

/** The compiler declares every module that the library runs; only those that its types name are kept. */
async function writeDeclarations(folder: string): Promise<void> {
  const emitted = await mkdtemp(join(tmpdir(), "couchkey-types-"));
  try {
    const args = [TSC, "--project", join(ROOT, "library"), "--outDir", emitted];
    await promisify(execFile)(process.execPath, args).catch(({ stdout, message }) => {
      throw new Error(`The library's types could not be written:\n${stdout || message}`);
    });
    const modules = new Set(["library/index"]);
    for (const module of modules) {
      const text = await readFile(join(emitted, `${module}.d.ts`), "utf8");
      for (const [, path = ""] of text.matchAll(OWN_IMPORT)) modules.add(posix.join(module, "..", path));
      const file = join(folder, `${module}.d.ts`);
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, text.replace(OWN_IMPORT, "$1.js"));
    }
  } finally {
    await clear(emitted);
  }
}
