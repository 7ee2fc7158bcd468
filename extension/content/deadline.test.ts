import { expect, test } from "vitest";
import { FrameClock, hasPassed } from "./deadline.ts";

const HOUR = 3_600_000;

/** A worker and a frame on one computer, each with its own monotonic origin. */
function computer() {
  const time = { wall: 10 * HOUR, monotonic: 0 };
  const frameNow = () => ({ wall: time.wall, monotonic: time.monotonic + 777 });
  const clock = new FrameClock({
    wall: () => time.wall,
    monotonic: () => time.monotonic,
    after: () => () => {},
  });
  const pass = (wall, monotonic = wall) => {
    time.wall += wall;
    time.monotonic += monotonic;
  };
  return { clock, frameNow, pass };
}

test.each([
  ["just in time", 4999, 4999, false],
  ["late", 5000, 5000, true],
  ["late, with the wall clock set back", 5000 - HOUR, 5000, true],
  ["after a sleep that stopped the monotonic clock", HOUR, 1, true],
])("a command that arrives %s", (_when, wall, monotonic, isLate) => {
  const { clock, frameNow, pass } = computer();
  clock.take(frameNow());
  pass(HOUR);
  const deadline = clock.deadline(5000);
  pass(wall, monotonic);
  expect(hasPassed(deadline, frameNow())).toBe(isLate);
});

test("a reading that was delayed makes the deadline early, never late", () => {
  const { clock, frameNow, pass } = computer();
  const reading = frameNow();
  pass(2000);
  clock.take(reading);
  const deadline = clock.deadline(5000);
  pass(3000);
  expect(hasPassed(deadline, frameNow())).toBe(true);
});

test.each([HOUR, -HOUR])("a wall clock step of %i ms calls for a fresh reading", (step) => {
  const { clock, frameNow, pass } = computer();
  clock.take(frameNow());
  pass(step, 0);
  expect(clock.deadline(5000)).toBeUndefined();
});
