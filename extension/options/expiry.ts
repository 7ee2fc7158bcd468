import { DAY, HOUR } from "../pages/time.ts";

const MORNING_HOUR = 8;
/** Before this hour it is still tonight, and "tomorrow morning" is the one that is about to come. */
const NIGHT_ENDS_HOUR = 5;

export const TERMS = {
  never: "Until revoked",
  hours: "For 3 hours",
  morning: "Until tomorrow morning",
  week: "For a week",
  date: "Until a date and time",
};

export type Expiry = { term: Exclude<keyof typeof TERMS, "date"> } | { term: "date"; at: number };

/** Null for never, and NaN for a date that is not filled in. */
export function expiresAt(expiry: Expiry, now: number): number | null {
  switch (expiry.term) {
    case "never":
      return null;
    case "hours":
      return now + 3 * HOUR;
    case "morning":
      return nextMorning(now);
    case "week":
      return now + 7 * DAY;
    case "date":
      return expiry.at;
  }
}

function nextMorning(now: number): number {
  const date = new Date(now);
  if (date.getHours() >= NIGHT_ENDS_HOUR) date.setDate(date.getDate() + 1);
  return date.setHours(MORNING_HOUR, 0, 0, 0);
}

/** As a `datetime-local` input has it. */
export function toLocalInput(time: number): string {
  const local = new Date(time - new Date(time).getTimezoneOffset() * 60_000);
  return Number.isNaN(time) ? "" : local.toISOString().replace(/:\d\d\.\d+Z$/, "");
}
