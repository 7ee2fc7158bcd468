/** Small media files, made once by ffmpeg in codecs that every build of Chromium has. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../../scripts/build/bundle.ts";
import { ensureProgram } from "../../support/system-packages.ts";

export const FILM_SECONDS = 120;

const PICTURE = "-f lavfi -i testsrc=size=160x90:rate=4";
const SOUND = "-f lavfi -i sine=frequency=220:sample_rate=48000";
const VP9 = "-c:v libvpx-vp9 -deadline realtime -cpu-used 8 -b:v 20k -g 4 -pix_fmt yuv420p";
const OPUS = "-c:a libopus -b:a 8k";
const RECIPES = [
  `${PICTURE} ${SOUND} -t ${FILM_SECONDS} ${VP9} ${OPUS} film.webm`,
  `${PICTURE} -t 20 ${VP9} no-sound.webm`,
  `${SOUND} -t ${FILM_SECONDS} ${OPUS} song.webm`,
  `${SOUND} -t 3 ${OPUS} ding.webm`,
  `${PICTURE} ${SOUND} -t ${FILM_SECONDS} ${VP9} ${OPUS} -f hls -hls_time 1 -hls_list_size 0` +
    " -hls_segment_type fmp4 -hls_segment_filename segment-%d.m4s whole.m3u8",
];

/** The folder that holds them. */
export function ensureClips(): string {
  const cache = join(ROOT, ".cache");
  const folder = join(
    cache,
    `clips-${createHash("sha256").update(RECIPES.join()).digest("hex").slice(0, 8)}`,
  );
  if (existsSync(folder)) return folder;
  const ffmpeg = ensureProgram("ffmpeg", "ffmpeg");
  mkdirSync(cache, { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  try {
    for (const recipe of RECIPES) execFileSync(ffmpeg, ["-v", "error", ...recipe.split(" ")], { cwd: draft });
    if (!existsSync(folder)) renameSync(draft, folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
