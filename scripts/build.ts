/** Writes `dist/`. Name parts to build only those, as in `npm run build -- relay remote`. */
import { buildParts } from "./build/parts.ts";

await buildParts(process.argv.slice(2));
