import fc from 'fast-check';
import { DateTime, Settings } from 'luxon';
import { After, AfterOrEqual, Before, Cast, casts, DateEquals, DateFormat, Field, PartialOf } from 'typed-requests';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { relativeMoment } from '../../src/rules/relative-moment';
import { classWith, failed, oneField, valid } from '../support/check';
import { serve } from '../support/http';

const LOS_ANGELES = 'America/Los_Angeles';
const setNow = (now) => vi.spyOn(Date, 'now').mockReturnValue(new Date(now).getTime());
afterEach(() => void vi.restoreAllMocks());

const passing = (Class, timeZone, values, options = {}) =>
  values.filter((a) => !('a' in failed(Class, { a }, { timeZone, ...options })));

describe.each([
  ['Date', Date],
  ['string', String],
])('on a %s field', (_, type) => {
  const fromToday = oneField(type, AfterOrEqual('today'));

  test.each([
    [undefined, '2025-03-05T05:38Z', '2025-03-05'],
    [LOS_ANGELES, '2025-03-05T05:38Z', '2025-03-04'],
    [LOS_ANGELES, '2025-03-05T08:00Z', '2025-03-05'],
    ['Pacific/Auckland', '2025-03-04T11:00Z', '2025-03-05'],
    ['Pacific/Auckland', '2025-03-04T10:59Z', '2025-03-04'],
    // This day began at 01:00.
    ['America/Santiago', '2025-09-07T12:00Z', '2025-09-07'],
  ])('in %s at %s, the date alone of today is %s', (zone, now, today) => {
    setNow(now);
    const days = [-1, 0, 1].map((shift) => new Date(Date.parse(today) + shift * 864e5).toJSON().slice(0, 10));
    expect(passing(fromToday, zone, days)).toEqual(days.slice(1));
    expect(passing(oneField(type, DateEquals('today')), zone, days)).toEqual([today]);
    expect(passing(oneField(type, After('today')), zone, days)).toEqual(days.slice(2));
    expect(passing(oneField(type, Before('tomorrow')), zone, days)).toEqual(days.slice(0, 2));
  });

  test("a time is compared with the start of the zone's day", () => {
    setNow('2025-03-05T05:38Z');
    const early = ['2025-03-03T23:59', '2025-03-04T07:59Z', '2025-03-03T16:00', '2025-03-04T00:00:00.000Z'];
    const inTime = ['2025-03-04T00:00', '2025-03-04T08:00Z', '2025-03-04T09:00+01:00'];
    expect(passing(fromToday, LOS_ANGELES, [...early, ...inTime])).toEqual(inTime);
  });

  test('a format says whether its text is a date alone', () => {
    setNow('2025-03-05T05:38Z');
    const Class = oneField(type, [DateFormat('d/m/y', 'j/n/y G'), AfterOrEqual('today')]);
    const values = ['03/03/25', '04/03/25', '3/3/25 16', '4/3/25 0'];
    expect(passing(Class, LOS_ANGELES, values, { from: 'form' })).toEqual(['04/03/25', '4/3/25 0']);
  });

  test("a birthday begins on the zone's day", () => {
    setNow('2025-03-04T12:00Z');
    const adult = oneField(type, Before('-18 years'));
    expect(passing(adult, 'Pacific/Auckland', ['2007-03-05', '2007-03-06'])).toEqual(['2007-03-05']);
    expect(passing(adult, undefined, ['2007-03-04', '2007-03-05'])).toEqual(['2007-03-04']);
  });

  test('a time in the rule, or in another field, is in the zone too', () => {
    const values = ['2030-01-01T09:00', '2030-01-01T09:01', '2030-01-01T17:00Z', '2030-01-01T17:01Z'];
    const later = [values[1], values[3]];
    expect(passing(oneField(type, After('2030-01-01 09:00')), LOS_ANGELES, values)).toEqual(later);
    const Span = classWith({ start: Field(type), a: [After('start'), Field(type)] });
    expect(values.filter((a) => !failed(Span, { start: values[0], a }, { timeZone: LOS_ANGELES }).a)).toEqual(later);
    expect(failed(PartialOf(Span), { a: values[0] }, { timeZone: LOS_ANGELES })).toEqual({});
  });

  test('a time in the rule that the clocks skip moves on with them', () => {
    const values = ['2025-03-09T03:29', '2025-03-09T03:30'];
    expect(passing(oneField(type, AfterOrEqual('2025-03-09 02:30')), LOS_ANGELES, values)).toEqual([values[1]]);
  });
});

test.each([
  ['d/m/Y', '03/03/2025', '04/03/2025'],
  ['d/m/Y H:i', '03/03/2025 16:00', '04/03/2025 00:00'],
  ['YmdH', '2025030316', '2025030400'],
  ['j/n/y ga', '3/3/25 4pm', '4/3/25 1am'],
])('today holds for a date that is cast from %s', (format, early, inTime) => {
  setNow('2025-03-05T05:38Z');
  const Class = classWith({ a: [Cast(casts.date(format)), AfterOrEqual('today'), Field(Date)] });
  expect(passing(Class, LOS_ANGELES, [early, inTime])).toEqual([inTime]);
});

test('each request has its own today, and its date alone stays midnight in UTC', async () => {
  setNow('2025-03-05T05:38Z');
  const Class = classWith({ days: [AfterOrEqual('today', { each: true }), Field([Date])] });
  const app = serve(Class, { options: { timeZone: (req) => req.get('x-zone') } });
  const send = (zone) =>
    app
      .post('/')
      .set('x-zone', zone)
      .send({ days: ['2025-03-04'] });
  await send('Europe/Oslo').expect(422);
  await send(LOS_ANGELES).expect(200);
  expect(app.received[0].days).toEqual([new Date('2025-03-04T00:00Z')]);
});

test('a phrase gives the instant that Luxon works out', () => {
  const zones = fc.constantFrom('UTC', LOS_ANGELES, 'Europe/Oslo', 'Australia/Lord_Howe', 'Asia/Kathmandu');
  const step = fc.tuple(
    fc.integer({ min: -40, max: 40 }),
    fc.constantFrom('minute', 'hour', 'day', 'week', 'month', 'year'),
  );
  const nows = fc.integer({ min: 0, max: 100_000 }).map((hours) => Date.UTC(2020, 0) + hours * 3_601_000);
  fc.assert(
    fc.property(
      zones,
      nows,
      fc.constantFrom('now', 'today'),
      fc.array(step, { maxLength: 2 }),
      (zone, now, anchor, steps) => {
        setNow(now);
        const present = DateTime.fromMillis(now, { zone });
        const start = anchor === 'now' ? present : present.startOf('day');
        const expected = steps.reduce((moment, [amount, unit]) => moment.plus({ [unit]: amount }), start);
        // Of a time that the clocks show twice, Luxon may take either.
        fc.pre(expected.getPossibleOffsets().length === 1);
        const phrase = [anchor, ...steps.map(([amount, unit]) => `${amount} ${unit}s`)].join(' ');
        expect(relativeMoment(phrase)?.(zone).instant).toBe(expected.toMillis());
      },
    ),
    { seed: 3, numRuns: 1500 },
  );
});

test("an app's settings of Luxon change no verdict", () => {
  const settings = {
    throwOnInvalid: true,
    defaultZone: 'Asia/Tokyo',
    defaultLocale: 'ar-EG',
    defaultNumberingSystem: 'arab',
    defaultOutputCalendar: 'islamic',
    twoDigitCutoffYear: 10,
    now: () => 0,
  };
  const before = Object.fromEntries(Object.keys(settings).map((key) => [key, Settings[key]]));
  onTestFinished(() => void Object.assign(Settings, before));
  Object.assign(Settings, settings);
  const Class = oneField(Date, [DateFormat('j M y H:i'), Before('today')]);
  expect(valid(Class, { a: '4 Mar 25 10:00' }).a).toEqual(new Date('2025-03-04T10:00Z'));
  expect(failed(Class, { a: '30 Feb 25 10:00' })).toEqual({ a: ['date_format'] });
});
