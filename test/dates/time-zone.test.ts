import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dateFormat, dateParser } from '../../src/dates/date-format';
import { parseIsoDate } from '../../src/dates/iso-date';
import { isTimeZone } from '../../src/dates/time-zone';

test('a zone is known by its IANA name', () => {
  const names = ['UTC', 'Europe/Oslo', 'europe/oslo', 'Asia/Kolkata', 'Etc/GMT+5', 'America/Port-au-Prince'];
  expect(names.filter(isTimeZone)).toEqual(names);
  expect(['', 'Oslo', 'Europe/Olso', '+01:00', ' UTC', 'local', undefined, 1].filter(isTimeZone)).toEqual([]);
});

test.each([
  ['winter', 'America/Los_Angeles', '2025-01-15 10:00', '2025-01-15T18:00:00.000Z'],
  ['summer', 'America/Los_Angeles', '2025-07-15 10:00', '2025-07-15T17:00:00.000Z'],
  ['a quarter-hour offset', 'Asia/Kathmandu', '2025-01-15 00:00', '2025-01-14T18:15:00.000Z'],
  ['an offset with seconds', 'Africa/Monrovia', '1970-06-01 00:00', '1970-06-01T00:44:30.000Z'],
  ['just before a gap', 'America/New_York', '2025-03-09 01:59', '2025-03-09T06:59:00.000Z'],
  ['in a gap', 'America/New_York', '2025-03-09 02:30', undefined],
  ['just after a gap', 'America/New_York', '2025-03-09 03:00', '2025-03-09T07:00:00.000Z'],
  ['shown twice, in the west', 'America/New_York', '2025-11-02 01:30', '2025-11-02T05:30:00.000Z'],
  ['shown twice, in the east', 'Pacific/Auckland', '2025-04-06 02:30', '2025-04-05T13:30:00.000Z'],
  ['just after an overlap', 'Pacific/Auckland', '2025-04-06 03:00', '2025-04-05T15:00:00.000Z'],
  ['in a half-hour gap', 'Australia/Lord_Howe', '2025-10-05 02:15', undefined],
  ['on a skipped day', 'Pacific/Apia', '2011-12-30 12:00', undefined],
  ['after a skipped day', 'Pacific/Apia', '2011-12-31 00:00', '2011-12-30T10:00:00.000Z'],
])('a time with no offset is read in the zone: %s', (_, zone, text, instant) => {
  expect(parseIsoDate(text, zone)?.toISOString()).toBe(instant);
  expect(dateParser(['d/m/Y', 'Y-m-d H:i'])(text, zone)?.toISOString()).toBe(instant);
});

test.each([
  ['Y-m-d', '2025-03-04', '2025-03-04T00:00:00.000Z'],
  ['Y-m-d\\TH:ip', '2025-03-04T10:00Z', '2025-03-04T10:00:00.000Z'],
  ['Y-m-d\\TH:iP', '2025-03-04T10:00+02:00', '2025-03-04T08:00:00.000Z'],
])('the zone does not move a date alone or a time with an offset: %s', (format, text, instant) => {
  expect(parseIsoDate(text, 'Asia/Tokyo')?.toISOString()).toBe(instant);
  expect(dateFormat(format).parse(text, 'Asia/Tokyo')?.toISOString()).toBe(instant);
});

test('the ends of what a Date holds are read or refused in a zone', () => {
  expect(parseIsoDate('+275760-09-13T00:00', 'Asia/Tokyo')?.toISOString()).toBe('+275760-09-12T15:00:00.000Z');
  expect(parseIsoDate('+275760-09-13T00:00', 'America/Lima')).toBeUndefined();
  expect(parseIsoDate('-999999-01-01T00:00', 'America/Lima')).toBeUndefined();
});

test('what the clocks of any zone showed is read as the first instant when they showed it', () => {
  const seconds = fc.integer({ min: -2e9, max: 4e9 });
  fc.assert(
    fc.property(fc.constantFrom(...Intl.supportedValuesOf('timeZone')), seconds, (timeZone, second) => {
      const shown = (date) => date.toLocaleString('sv', { timeZone });
      const date = new Date(second * 1000);
      const read = parseIsoDate(shown(date), timeZone) as Date;
      return shown(read) === shown(date) && read <= date;
    }),
    { seed: 3, numRuns: 1000 },
  );
});
