import { expect, test } from "vitest";
import { expiresAt, toLocalInput } from "./expiry.ts";

test.each([
  ["2030-03-09T21:00", "2030-03-10T08:00"],
  ["2030-03-10T00:30", "2030-03-10T08:00"],
  ["2030-03-10T07:50", "2030-03-11T08:00"],
  ["2030-12-31T12:00", "2031-01-01T08:00"],
])("at %s, tomorrow morning is %s", (now, end) => {
  expect(toLocalInput(expiresAt({ term: "morning" }, Date.parse(now)) ?? 0)).toBe(end);
});
