import { useEffect, useState } from "preact/hooks";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

const DATE_TIME = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
const RELATIVE = new Intl.RelativeTimeFormat("en");

/** The present time. The component is drawn again every `everyMs`. */
export function useNow(everyMs: number): number {
  const [, setTick] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTick((tick) => tick + 1), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return Date.now();
}

export function formatTime(time: number): string {
  return DATE_TIME.format(time);
}

export function formatAgo(time: number, now: number): string {
  const age = now - time;
  if (age < 0 || age > 7 * DAY) return formatTime(time);
  if (age < 2 * MINUTE) return "just now";
  if (age < HOUR) return RELATIVE.format(-Math.floor(age / MINUTE), "minute");
  return age < DAY
    ? RELATIVE.format(-Math.floor(age / HOUR), "hour")
    : RELATIVE.format(-Math.floor(age / DAY), "day");
}
