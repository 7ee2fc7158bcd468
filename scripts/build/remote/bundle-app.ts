/** Rolldown bundles the app: unlike esbuild it drops zod's unused helpers, which the size budget needs. */
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "rolldown";
import { ROOT, VERSION } from "../bundle.ts";
import { bundleStyles, leanIcons, licences, styleAddresses } from "./plugins.ts";
import { sha256Hex } from "./sums.ts";

const BROWSERS = ["chrome111", "firefox115", "safari16"];

/** Writes `assets/`, and returns the tags for all that the first screen needs. */
export async function bundleApp(source: string, out: string): Promise<string[]> {
  const { output } = await build({
    cwd: ROOT,
    input: { app: join(source, "main.tsx") },
    platform: "browser",
    // Keeps the location of node_modules out of the output.
    resolve: { symlinks: false },
    transform: { target: BROWSERS, define: { COUCHKEY_VERSION: JSON.stringify(VERSION) } },
    // The app's style sheets import those of shared components themselves.
    moduleTypes: { ".css": "empty" },
    preserveEntrySignatures: false,
    plugins: [styleAddresses, leanIcons(join(source, "parts", "icon.tsx")), licences],
    output: {
      dir: out,
      entryFileNames: "assets/[name]-[hash].js",
      chunkFileNames: "assets/[name]-[hash].js",
      assetFileNames: "assets/[name]-[hash][extname]",
      // Each takes all that it imports and no earlier one has. Left alone, the bundler would put what the
      // sheets share with them into many small files, which compress badly.
      codeSplitting: {
        groups: [
          { name: "app", test: /main\.tsx$|icons.settings\.mjs$/ },
          { name: "connected", test: /connected\.tsx$/ },
          { name: "setup", test: /setup\.tsx$/ },
        ],
      },
      minify: true,
      comments: false,
    },
  });
  const styles = await bundleStyles(join(source, "styles", "app.css"));
  const stylesPath = `assets/app-${sha256Hex(styles).slice(0, 8)}.css`;
  await writeFile(join(out, stylesPath), styles);

  const [entry] = output;
  return [
    `<link rel="stylesheet" href="${stylesPath}">`,
    ...entry.imports.map((path) => `<link rel="modulepreload" href="${path}">`),
    `<script type="module" src="${entry.fileName}"></script>`,
  ];
}
