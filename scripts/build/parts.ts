/** Each part has a module of its name in this folder that exports `build`. */
const PARTS = ["relay", "remote", "extension", "library"];

/** Builds the named parts, or all of them. */
export async function buildParts(names: string[] = []): Promise<void> {
  for (const name of names.length > 0 ? names : PARTS) {
    if (!PARTS.includes(name)) throw new Error(`There is no part "${name}". The parts: ${PARTS.join(", ")}.`);
    const part: { build(): Promise<void> } = await import(`./${name}.ts`);
    await part.build();
  }
}
