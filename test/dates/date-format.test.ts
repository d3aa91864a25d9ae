import { Cast, casts, Data, DateFormat, Field, safeParseSync } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith } from '../support/check';

/** The instant that the rule and the cast both read, in Tokyo. */
function read(format, a) {
  const [byRule, byCast] = [DateFormat(format), Cast(casts.date(format))].map((decorator) => {
    const { data } = safeParseSync<any>(classWith({ a: [decorator, Field(Date)] }), { a }, { timeZone: 'Asia/Tokyo' });
    return data?.a.toISOString();
  });
  expect(byCast).toBe(byRule);
  return byRule;
}

test.each([
  ['Y-m-d\\TH:i:s\\Z', '2026-01-05T10:00:00Z'],
  ['Y-m-d\\TH:i:s.v\\Z', '2026-01-05T10:00:00.000Z'],
  ['Y-m-d\\TH:i:s.000\\Z', '2026-01-05T10:00:00.000Z'],
  ['Ymd\\THis\\Z', '20260105T100000Z'],
  ['D, d M Y H:i:s \\G\\M\\T', 'Mon, 05 Jan 2026 10:00:00 GMT'],
  ['Y-m-d H:i (\\U\\T\\C)', '2026-01-05 10:00 (UTC)'],
  ['Y-m-d H:i+00:00', '2026-01-05 10:00+00:00'],
  ['Y-m-d H:i -0500', '2026-01-05 05:00 -0500'],
  ['Y-m-d H:i \\G\\M\\T+02:00', '2026-01-05 12:00 GMT+02:00'],
  ['Y-m-d H:i \\G\\M\\TP', '2026-01-05 12:00 GMT+02:00'],
  ['Y-m-d H:i \\Z\\e\\i\\t', '2026-01-05 19:00 Zeit'],
  ['\\Z Y-m-d H:i', 'Z 2026-01-05 19:00'],
])('a zone that the format spells out holds, and no other literal: %s', (format, text) => {
  expect(read(format, text)).toBe('2026-01-05T10:00:00.000Z');
});

test.each([
  ['c', ':'],
  ['Y-m-d\\TH:i:sP', ':'],
  ['Y-m-d\\TH:i:sp', ':'],
  ['Y-m-d\\TH:i:sO', ''],
])('%s takes each spelling of UTC, and only offsets that exist', (format, colon) => {
  const at = (offset) => read(format, `2026-01-05T10:00:00${offset.replace(':', colon)}`);
  expect(['Z', '+00:00', '-00:00'].map(at)).toEqual(Array(3).fill('2026-01-05T10:00:00.000Z'));
  expect(at('-23:59')).toBe('2026-01-06T09:59:00.000Z');
  expect(['+99:00', '-24:00', '+01:60', ''].map(at)).toEqual(Array(4).fill(undefined));
});

test.each([
  ['D, d M', (day) => `${day}, 05 Jan`],
  ['D, d M', (day) => `${day}, 29 Feb`],
  ['D', (day) => day],
  ['D m/Y', (day) => `${day} 03/2026`],
  ['D d', (day) => `${day} 31`],
  ['D d Y', (day) => `${day} 13 2026`],
  ['D H:i -0500', (day) => `${day} 23:00 -0500`],
])('any weekday passes where %s leaves the date open, and is written back', (format, textFor) => {
  class Slot extends Data {
    @Cast(casts.date(format)) @Field(Date) a!: Date;
  }
  for (const a of ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'].map(textFor)) {
    expect(read(format, a)).toBeDefined();
    expect(Slot.from({ a }).toPlain()).toEqual({ a });
  }
});

test.each([
  ['D, d M Y', 'Tue, 05 Jan 2026'],
  ['D, d M', 'Mon, 30 Feb'],
  ['D N', 'Mon 2'],
])('a weekday that cannot be true is refused: %s', (format, text) => {
  expect(read(format, text)).toBeUndefined();
});
