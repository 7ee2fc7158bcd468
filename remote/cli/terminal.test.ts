import fc from "fast-check";
import { expect, test } from "vitest";
import { escapeControls } from "./terminal.ts";

test("escape sequences, in both spellings, and direction marks become plain text", () => {
  expect(escapeControls("a\x1b[2J\x9b2J\x07\r\n\u202eé🎬")).toBe(
    "a\\u001b[2J\\u009b2J\\u0007\\u000d\\u000a\\u202eé🎬",
  );
});

test("JSON keeps its meaning and loses its controls", () => {
  const unit = fc.oneof(fc.integer({ min: 0, max: 0xa0 }), fc.integer({ min: 0x2028, max: 0x202e }));
  const property = fc.property(fc.array(unit), (units) => {
    const title = String.fromCharCode(...units);
    const line = escapeControls(JSON.stringify({ title }));
    expect(line).toMatch(/^[ -~\xa0]*$/);
    expect(JSON.parse(line)).toEqual({ title });
  });
  fc.assert(property, { seed: 1 });
});
