import { expect, test } from "vitest";
import { parseLink, parseMinutes, parsePosition, parseRate, parseSwitch, parseVolume } from "./values.ts";

test.each([
  ["90", 90],
  ["0", 0],
  ["1.5", 1.5],
  ["1:30", 90],
  ["90:00", 5400],
  ["1:02:03.5", 3723.5],
  ["+10", 110],
  ["-10", 90],
  ["-1:30", 10],
  ["-500", 0],
])("the position %s, from 100 s, is %d s", (typed, seconds) => {
  expect(parsePosition(typed)(100)).toBe(seconds);
});

test.each([
  "",
  "+",
  "ten",
  "1:75",
  "1:3",
  ":30",
  "1:02:03:04",
  "1e3",
  "0x10",
  "--5",
  "Infinity",
  "10s",
  " 5",
])("%j is not a position", (typed) => expect(() => parsePosition(typed)).toThrow("is not a position"));

test.each([
  ["40", 0.4],
  ["40%", 0.4],
  ["40.0", 0.4],
  ["1", 0.01],
  ["0.5%", 0.005],
  ["0", 0],
  ["+5", 0.62],
  ["-5%", 0.52],
  ["+100", 1],
  ["-100", 0],
])("the volume %s, from 0.57, is %d", (typed, level) => {
  expect(parseVolume(typed)(0.57)).toBe(level);
});

test.each(["", "%", "101", "loud", "40%%", "NaN"])("%j is not a volume", (typed) => {
  expect(() => parseVolume(typed)).toThrow("is not a volume");
});

test("a volume written as a fraction is not taken for a whisper", () => {
  expect(() => parseVolume("0.4")).toThrow("give 40, not 0.4");
});

test("switches, speeds, times and links keep to the protocol's bounds", () => {
  expect(["on", "off", "toggle"].map((typed) => parseSwitch(typed)(true))).toEqual([true, false, false]);
  expect([parseRate("1.5x"), parseMinutes("30"), parseMinutes("off")]).toEqual([1.5, 30, null]);
  expect(() => parseSwitch("yes")).toThrow("not on, off or toggle");
  expect(() => parseRate("5")).toThrow("not a speed");
  expect(() => parseMinutes("0")).toThrow("not a time");
  expect(() => parseMinutes("1441")).toThrow("not a time");
  expect(() => parseLink("http://films.example/")).toThrow("not an https:// address");
});
