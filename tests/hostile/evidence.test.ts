import { readFileSync } from "node:fs";
import { expect, test } from "vitest";

const page = new URL("../../docs/security.md", import.meta.url);

test("every test that docs/security.md cites exists", () => {
  const citations = [...readFileSync(page, "utf8").matchAll(/\]\((\S+\.test\.ts)\) (“.*”)/g)];
  expect(citations.length).toBeGreaterThan(30);
  for (const [, path, quotes] of citations) {
    const source = readFileSync(new URL(path, page), "utf8");
    const missing = quotes.match(/(?<=“).*?(?=”)/g).filter((title) => !source.includes(title));
    expect(missing, `docs/security.md cites a title that ${path} no longer has`).toEqual([]);
  }
});
