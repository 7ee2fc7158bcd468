import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Plugin } from "rolldown";
import { bundleForBrowser } from "../bundle.ts";

export async function bundleStyles(path: string): Promise<string> {
  const { outputFiles } = await bundleForBrowser({ entryPoints: [path], charset: "utf8", write: false });
  return outputFiles?.[0]?.text ?? "";
}

/** `import address from "./name.css?url"` writes the style sheet as a file of its own. */
export const styleAddresses: Plugin = {
  name: "style-addresses",
  load: {
    filter: { id: /\.css\?url$/ },
    async handler(id) {
      const path = id.replace(/\?url$/, "");
      const file = this.emitFile({ type: "asset", name: basename(path), source: await bundleStyles(path) });
      return { code: `export default import.meta.ROLLUP_FILE_URL_${file};`, moduleType: "js" };
    },
  },
};

/** Draws Lucide's shapes with the component in `drawer`, without the library's theming and bookkeeping. */
export function leanIcons(drawer: string): Plugin {
  return {
    name: "lean-icons",
    transform: {
      filter: { id: /lucide-preact[\\/]dist[\\/]esm[\\/]icons[\\/](?!index)/ },
      handler(code, id) {
        const shapes = /\bnode: (\[.*?\]),?\n(?:};| {2}aliases)/s.exec(code)?.[1];
        if (!shapes) throw new Error(`The shapes of the icon ${basename(id)} were not found.`);
        return `import { iconOf } from ${JSON.stringify(drawer)};
          export default /* @__PURE__ */ iconOf(${shapes.replace(/,\s*key: "\w+"/g, "")});`;
      },
    },
  };
}

/** Gathers the licence of every package that the bundle holds, since minifying drops their notices. */
export const licences: Plugin = {
  name: "licences",
  generateBundle(_options, bundle) {
    const ids = Object.values(bundle).flatMap((file) => (file.type === "chunk" ? file.moduleIds : []));
    const notices = new Map<string, string>();
    for (const id of ids) {
      const [folder, name] = /^[^\0]*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(id.replaceAll("\\", "/")) ?? [];
      if (!folder || !name || notices.has(name)) continue;
      const files = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
      const texts = files.sort().map((file) => readFileSync(join(folder, file), "utf8").trim());
      notices.set(name, [`=== ${name} ===`, ...texts].join("\n\n"));
    }
    const source = `${[...notices.values()].sort().join("\n\n")}\n`;
    this.emitFile({ type: "asset", fileName: "licences.txt", source });
  },
};
