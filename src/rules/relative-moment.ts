import { DAY, daysInMonth, MINUTE, midnightOf } from '../dates/calendar.js';
import { instantNear, offsetAt } from '../dates/time-zone.js';

/** An instant, and what a zone's clocks show for it. */
interface Reading {
  readonly instant: number;
  readonly clockTime: number;
}

type Step = (from: Reading, amount: number, zone: string | undefined) => Reading;

const DAYS_FROM_TODAY: Readonly<Record<string, number>> = { yesterday: -1, today: 0, tomorrow: 1 };
const PHRASE =
  /^(now|today|tomorrow|yesterday)?((?: ?[+-]?\d+ ?(?:second|minute|hour|day|week|month|year)s?)*)( ago)?$/;

const atInstant = (instant: number, zone?: string): Reading => ({
  instant,
  clockTime: instant + offsetAt(instant, zone),
});
const atClockTime = (clockTime: number, zone?: string): Reading => ({
  instant: instantNear(clockTime, zone),
  clockTime,
});
const startOfDay = (clockTime: number): number => Math.floor(clockTime / DAY) * DAY;

/** A day that the month lacks becomes its last. */
function addMonths(clockTime: number, count: number): number {
  const clock = new Date(clockTime);
  const months = clock.getUTCFullYear() * 12 + clock.getUTCMonth() + count;
  const year = Math.floor(months / 12);
  const month = months - year * 12 + 1;
  return (
    midnightOf(year, month, Math.min(clock.getUTCDate(), daysInMonth(year, month))) + clockTime - startOfDay(clockTime)
  );
}

// Hours pass evenly. Days and longer keep the time of day across a change of the clocks.
const STEPS: Readonly<Record<string, Step>> = {
  second: ({ instant }, amount, zone) => atInstant(instant + amount * 1000, zone),
  minute: ({ instant }, amount, zone) => atInstant(instant + amount * MINUTE, zone),
  hour: ({ instant }, amount, zone) => atInstant(instant + amount * 60 * MINUTE, zone),
  day: ({ clockTime }, amount, zone) => atClockTime(clockTime + amount * DAY, zone),
  week: ({ clockTime }, amount, zone) => atClockTime(clockTime + amount * 7 * DAY, zone),
  month: ({ clockTime }, amount, zone) => atClockTime(addMonths(clockTime, amount), zone),
  year: ({ clockTime }, amount, zone) => atClockTime(addMonths(clockTime, amount * 12), zone),
};

/** Reads a phrase such as `today -1 day` or `3 weeks ago`. The function that it gives works it out from the present. */
export function relativeMoment(phrase: string): ((zone: string | undefined) => Reading) | undefined {
  const match = PHRASE.exec(phrase.trim().toLowerCase());
  if (match === null) return undefined;
  const [, anchor = 'now', written = '', ago] = match;
  const days = DAYS_FROM_TODAY[anchor];
  const steps = [...written.matchAll(/([+-]?\d+) ?([a-z]+)/g)].map(([, amount, unit = '']) => ({
    take: STEPS[unit.replace(/s$/, '')] as Step,
    amount: Number(amount) * (ago ? -1 : 1),
  }));
  return (zone) => {
    const now = atInstant(Date.now(), zone);
    const start = days === undefined ? now : atClockTime(startOfDay(now.clockTime) + days * DAY, zone);
    return steps.reduce((from, { take, amount }) => take(from, amount, zone), start);
  };
}
