import { DAY } from './calendar.js';

const YEAR_10000 = 253_402_300_800_000;

const digit = (value: number, place: number): number => 48 + (((value / place) | 0) % 10);

/** What `toISOString` gives for a time value. That method takes several times as long as writing a whole small object. */
export function isoText(time: number): string {
  if (!(time >= 0 && time < YEAR_10000)) return new Date(time).toISOString();
  const days = Math.floor(time / DAY) | 0;
  const milliseconds = (time - days * DAY) | 0;
  const seconds = (milliseconds / 1000) | 0;
  const minutes = (seconds / 60) | 0;
  const hours = (minutes / 60) | 0;

  // Counted from 1 March of the year 0, a leap day is the last of its year, and of its 4 and its 400 years.
  const quarterDays = 4 * (days + 719_468) + 3;
  const centuries = (quarterDays / 146_097) | 0;
  const inCentury = (quarterDays % 146_097) | 3;
  const dayOfYear = (inCentury % 1461) >> 2;
  // From March on, each five months have 153 days.
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  const day = dayOfYear - (((153 * sinceMarch + 2) / 5) | 0) + 1;
  const month = sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9;
  const year = 100 * centuries + ((inCentury / 1461) | 0) + (sinceMarch < 10 ? 0 : 1);

  // biome-ignore format: a line for each part, which ends in the code of its separator
  return String.fromCharCode(
    digit(year, 1000), digit(year, 100), digit(year, 10), digit(year, 1), 45,
    digit(month, 10), digit(month, 1), 45,
    digit(day, 10), digit(day, 1), 84,
    digit(hours, 10), digit(hours, 1), 58,
    digit(minutes % 60, 10), digit(minutes, 1), 58,
    digit(seconds % 60, 10), digit(seconds, 1), 46,
    digit(milliseconds, 100), digit(milliseconds, 10), digit(milliseconds, 1), 90,
  );
}
