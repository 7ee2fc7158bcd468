import fc from "fast-check";
import { expect, test } from "vitest";
import { PlayerClock, stampTap } from "./clock.ts";

function device() {
  const at = { wall: 1e12, monotonic: 0 };
  return { at, clock: new PlayerClock({ wall: () => Math.floor(at.wall), monotonic: () => at.monotonic }) };
}

test("the player's clock counts sleep and ignores a step back, in any order", () => {
  const events = fc.array(
    fc.tuple(fc.constantFrom("run", "sleep", "step back"), fc.integer({ min: 21, max: 1e8 })),
  );
  const property = fc.property(events, (schedule) => {
    const { at, clock } = device();
    let expected = clock.now();
    for (const [event, ms] of schedule) {
      at.wall += event === "step back" ? -ms : ms;
      if (event === "run") at.monotonic += ms;
      if (event !== "step back") expected += ms;
      expect(clock.now()).toBe(expected);
    }
  });
  fc.assert(property, { seed: 1 });
});

test("reading the player's clock often does not make it run fast", () => {
  const { at, clock } = device();
  const start = clock.now();
  for (let read = 0; read < 80_000; read++) {
    at.wall += 0.125;
    at.monotonic += 0.125;
    clock.now();
  }
  expect(clock.now() - start).toBe(10_000);
});

const moment = (wall, monotonic) => ({ wall, monotonic });

test.each([
  ["a tap after the reading", moment(300, 300), moment(300, 300), 10_300],
  ["a tap after the wall clock stepped on", moment(90_000, 300), moment(90_000, 300), 10_300],
  ["a tap after the wall clock stepped back", moment(-90_000, 300), moment(-90_000, 300), 10_000],
  ["a tap held until the reading", moment(-2000, -2000), moment(0, 0), 8000],
  ["a tap held through sleep", moment(-7000, -100), moment(0, 0), 3000],
  ["a tap held while the wall clock stepped back", moment(90_000, -2000), moment(0, 0), 8000],
])("%s is stamped no later than it happened", (_, tappedAt, now, stamp) => {
  expect(stampTap({ playerTime: 10_000, receivedAt: moment(0, 0) }, tappedAt, now)).toBe(stamp);
});
