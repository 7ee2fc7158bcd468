const SAMPLES_PER_SECOND = 8000;
/** Chrome gives no controls to a sound under 5 s long. */
const SECONDS = 10;

/** A WAV file of 16-bit mono silence. */
export function silence(): Blob {
  const length = SAMPLES_PER_SECOND * SECONDS * 2;
  const words = (...values: number[]): Uint32Array<ArrayBuffer> => Uint32Array.from(values);
  // Two 16-bit fields to a word, low half first: PCM with one channel, then 2 bytes a frame of 16 bits.
  const format = words(16, 0x1_0001, SAMPLES_PER_SECOND, SAMPLES_PER_SECOND * 2, 0x10_0002);
  const parts = [
    "RIFF",
    words(36 + length),
    "WAVEfmt ",
    format,
    "data",
    words(length),
    new Uint8Array(length),
  ];
  return new Blob(parts, { type: "audio/wav" });
}
