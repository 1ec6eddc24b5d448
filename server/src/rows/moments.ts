import type { Clock } from "../orm/persistence";

export interface Moment {
  date: string;
  /** To the second. */
  time: string;
  /** The digits after that, of which there may be more than a `Date` holds. */
  fraction: string;
  /** Minutes east of UTC, where a zone was written. */
  offset?: number;
}

const MOMENT = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(?:(:\d\d)(?:\.(\d+))?)? ?(Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/i;
const MINUTE_MS = 60_000;

export function parseMoment(text: string): Moment | undefined {
  const [, date, clock = "00:00", seconds = ":00", fraction = "", zone, sign = "+", hours = "0", minutes = "0"] =
    MOMENT.exec(text) ?? [];
  const time = clock + seconds;
  // A `Date` takes the 30th of February for a day in March.
  if (!date || !new Date(`${date}T${time}Z`).toJSON()?.startsWith(`${date}T${time}`)) return undefined;
  const offset = Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes));
  return { date, time, fraction, offset: zone === undefined ? undefined : offset };
}

/** Milliseconds since 1970. A moment without a zone is in UTC. */
export function epochOf({ date, time, fraction, offset = 0 }: Moment): number {
  return Date.parse(`${date}T${time}.${fraction.padEnd(3, "0").slice(0, 3)}Z`) - offset * MINUTE_MS;
}

/** As that clock shows it. A moment without a zone is on that clock already. */
export function momentText({ date, time, fraction, offset }: Moment, { zone, digits }: Clock): string {
  const instant = Date.parse(`${date}T${time}Z`) - (offset ?? 0) * MINUTE_MS;
  const east = offset === undefined ? 0 : zone === "local" ? -new Date(instant).getTimezoneOffset() : zone;
  const seconds = new Date(instant + east * MINUTE_MS).toISOString().slice(0, 19).replace("T", " ");
  const rest = digits === undefined ? fraction : fraction.padEnd(digits, "0").slice(0, digits);
  return rest ? `${seconds}.${rest}` : seconds;
}
