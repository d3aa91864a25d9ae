export const MINUTE = 60_000;
export const DAY = 86_400_000;

/** A `Date` holds this many milliseconds on either side of 1970. */
export const MAX_TIME = 8.64e15;

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

/** A day's midnight in UTC, with January as 1. `Date.UTC` is slower, and takes the year 25 for 1925. */
export function midnightOf(year: number, month: number, day: number): number {
  // Years are counted from March, so that a leap day is the last of its year.
  const years = month > 2 ? year : year - 1;
  const months = month > 2 ? month - 3 : month + 9;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return (years * 365 + leapDays + Math.floor((153 * months + 2) / 5) + day - 719_469) * DAY;
}
