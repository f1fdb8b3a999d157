/** XSD 1.1's dates, times and durations: which texts are valid, and their order, in which some pairs have none. */

/** Seconds, exactly: `units` of ten to the power of minus `scale`. */
interface Seconds {
  units: bigint;
  scale: number;
}

export interface Moment {
  /** As if at UTC, where it has no zone. */
  seconds: Seconds;
  hasZone: boolean;
}

export interface Duration {
  months: bigint;
  seconds: Seconds;
}

const YEAR = String.raw`(?<year>-?(?:[1-9]\d{3,}|0\d{3}))`;
const MONTH = "(?<month>0[1-9]|1[0-2])";
const DAY = String.raw`(?<day>0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`(?<hour>[01]\d|2[0-3]|24(?=:00:00(?!\.\d*[1-9]))):(?<minute>[0-5]\d):(?<second>[0-5]\d(?:\.\d+)?)`;
const ZONE = String.raw`(?<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))`;

export const MOMENTS: ReadonlyMap<string, RegExp> = new Map(
  Object.entries({
    dateTime: `${YEAR}-${MONTH}-${DAY}T${TIME}${ZONE}?`,
    dateTimeStamp: `${YEAR}-${MONTH}-${DAY}T${TIME}${ZONE}`,
    date: `${YEAR}-${MONTH}-${DAY}${ZONE}?`,
    time: `${TIME}${ZONE}?`,
    gYear: `${YEAR}${ZONE}?`,
    gYearMonth: `${YEAR}-${MONTH}${ZONE}?`,
    gMonth: `--${MONTH}${ZONE}?`,
    gMonthDay: `--${MONTH}-${DAY}${ZONE}?`,
    gDay: `---${DAY}${ZONE}?`,
  }).map(([type, source]) => [type, new RegExp(`^${source}$`)]),
);

const DURATION = /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
/** What each kind of duration may not hold. */
export const DURATIONS: ReadonlyMap<string, RegExp | undefined> = new Map([
  ["duration", undefined],
  ["yearMonthDuration", /[DT]/],
  ["dayTimeDuration", /^[^T]*[YM]/],
]);

const DAY_SECONDS = 86_400n;
const WIDEST_ZONE = 14n * 3600n;

function secondsOf(decimal: string): Seconds {
  const [whole = "", fraction = ""] = decimal.split(".");
  return { units: BigInt(whole + fraction), scale: fraction.length };
}

const plus = ({ units, scale }: Seconds, whole: bigint): Seconds => ({
  units: units + whole * 10n ** BigInt(scale),
  scale,
});

function compareSeconds(a: Seconds, b: Seconds): number {
  const difference = a.units * 10n ** BigInt(b.scale) - b.units * 10n ** BigInt(a.scale);
  return Number(difference > 0n) - Number(difference < 0n);
}

const floorOf = (a: bigint, b: bigint): bigint => (a - (((a % b) + b) % b)) / b;

/** The day on which a month begins. Months count from January of the year 0, and years from March, to end on a leap day. */
function firstDayOf(months: bigint): bigint {
  const year = floorOf(months - 2n, 12n);
  const leapDays = floorOf(year, 4n) - floorOf(year, 100n) + floorOf(year, 400n);
  return year * 365n + leapDays + (153n * (months - 2n - year * 12n) + 2n) / 5n;
}

export function momentOf(type: string, text: string): Moment | undefined {
  const parts = MOMENTS.get(type)?.exec(text)?.groups;
  if (!parts) return undefined;
  // A leap year and a long month, so that every day is possible.
  const { year = "1972", month = "12", day = "1", hour = "0", minute = "0", second = "0", zone } = parts;
  const months = BigInt(year) * 12n + BigInt(month) - 1n;
  const days = firstDayOf(months) + BigInt(day) - 1n;
  if (days >= firstDayOf(months + 1n)) return undefined;
  const offset =
    zone && zone !== "Z" ? Number(`${zone[0]}1`) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4))) : 0;
  const hours = type === "time" ? Number(hour) % 24 : Number(hour);
  const whole = days * DAY_SECONDS + BigInt((hours * 60 + Number(minute) - offset) * 60);
  return { seconds: plus(secondsOf(second), whole), hasZone: zone !== undefined };
}

export function durationOf(type: string, text: string): Duration | undefined {
  const found = DURATIONS.get(type)?.test(text) ? null : DURATION.exec(text);
  if (!found) return undefined;
  const [, minus, years = "0", months = "0", days = "0", hours = "0", minutes = "0", seconds = "0"] = found;
  const sign = minus ? -1n : 1n;
  const whole = BigInt(days) * DAY_SECONDS + BigInt(hours) * 3600n + BigInt(minutes) * 60n;
  const { units, scale } = plus(secondsOf(seconds), whole);
  return { months: sign * (BigInt(years) * 12n + BigInt(months)), seconds: { units: sign * units, scale } };
}

const agreed = (orders: number[]): number | undefined => (new Set(orders).size === 1 ? orders[0] : undefined);

/** A time without a zone may be in any, so it has no order against one with a zone that is within 14 hours of it. */
export function compareMoments(a: Moment, b: Moment): number | undefined {
  const shifts = a.hasZone === b.hasZone ? [0n] : [-WIDEST_ZONE, WIDEST_ZONE];
  return agreed(shifts.map((shift) => compareSeconds(plus(a.seconds, shift), b.seconds)));
}

/** XSD's four starting months, which between them give months every length: P1M and P30D have no order. */
const STARTS = [1696n * 12n + 8n, 1697n * 12n + 1n, 1903n * 12n + 2n, 1903n * 12n + 6n];

export function compareDurations(a: Duration, b: Duration): number | undefined {
  const endOf = ({ months, seconds }: Duration, start: bigint): Seconds =>
    plus(seconds, firstDayOf(start + months) * DAY_SECONDS);
  return agreed(STARTS.map((start) => compareSeconds(endOf(a, start), endOf(b, start))));
}
