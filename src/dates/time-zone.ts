import { DAY, MAX_TIME } from './calendar.js';

// A "clock time" is what a zone's clocks show, as the milliseconds since 1970 at which UTC's clocks show the same.

// Later versions of Node also take offsets such as +01:00 as zones. This keeps every version to names.
const NAME = /^[a-z][\w+/-]{1,63}$/i;
const OFFSET = /GMT(?:([+−-])(\d\d):(\d\d)(?::(\d\d))?)?/;

// Making a formatter is slow. Only zones that exist are remembered, under one spelling, so this stays small.
const formatters = new Map<string, Intl.DateTimeFormat>();

function formatterOf(zone: string): Intl.DateTimeFormat {
  const key = zone.toLowerCase();
  let formatter = formatters.get(key);
  if (formatter === undefined) {
    formatter = new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset', second: 'numeric' });
    formatters.set(key, formatter);
  }
  return formatter;
}

/** Whether this is the IANA name of a zone, such as `Europe/Oslo` or `UTC`, in any letter case. */
export function isTimeZone(name: unknown): name is string {
  if (typeof name !== 'string' || !NAME.test(name)) return false;
  try {
    formatterOf(name);
    return true;
  } catch {
    return false;
  }
}

/** How many milliseconds a zone's clocks are ahead of UTC at an instant. */
export function offsetAt(instant: number, zone = 'UTC'): number {
  if (zone === 'UTC') return 0;
  const text = formatterOf(zone).format(Math.max(-MAX_TIME, Math.min(instant, MAX_TIME)));
  const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(text) as RegExpExecArray;
  return sign === undefined ? 0 : (sign === '+' ? 1000 : -1000) * (+hours * 3600 + +minutes * 60 + +seconds);
}

/** When a zone's clocks show a time: the first time if they show it twice, and undefined if they skip it. */
export function instantOf(clockTime: number, zone = 'UTC'): number | undefined {
  for (const nearby of [clockTime - DAY, clockTime + DAY]) {
    const offset = offsetAt(nearby, zone);
    if (offsetAt(clockTime - offset, zone) === offset) return clockTime - offset;
  }
  return undefined;
}

/** The same, but a time that the clocks skip is moved on by as much as they jump. */
export function instantNear(clockTime: number, zone?: string): number {
  return instantOf(clockTime, zone) ?? clockTime - offsetAt(clockTime - DAY, zone);
}
