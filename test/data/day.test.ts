import {
  After,
  AfterOrEqual,
  Before,
  Cast,
  columnCast,
  Data,
  DateFormat,
  type Day,
  DefinitionError,
  defineType,
  Gt,
  type Int,
  Max,
  PartialOf,
  rulesOf,
  Field as StatedField,
  t,
  toPlain,
} from 'typed-requests';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { classWith, failed, messages, valid } from '../support/check';
import { Field } from '../support/field';
import { serve } from '../support/http';

afterEach(() => vi.useRealTimers());

class Stay extends Data {
  @Field(t.day) from!: Day;
  @Field(t.day, { optional: true }) @After('from') to?: Day;
}

describe('a Day', () => {
  test('is the same string in, out and stored, in any zone', () => {
    const stay = valid(Stay, { from: '2028-02-29' }, { timeZone: 'America/Los_Angeles' });
    expect(stay.from).toBe('2028-02-29');
    expect(JSON.stringify(stay)).toBe('{"from":"2028-02-29"}');
    const column = columnCast(Stay);
    expect(column.from(column.to(stay))).toEqual(stay);
  });

  test.each(['2026-02-29', '2026-1-5', '2026-01-05T00:00:00Z', '+002026-01-05', ' 2026-01-05', 20260105, new Date(0)])(
    'refuses %s',
    (from) => expect(failed(Stay, { from })).toEqual({ from: ['date_format'] }),
  );

  test('shows its form in the message, the rules and the schemas', () => {
    expect(messages(Stay, { from: 'x' })).toEqual({ from: ['The from field must be a real date written as Y-m-d.'] });
    expect(rulesOf(Stay).from).toEqual(['required', 'date_format:Y-m-d']);
    for (const direction of ['input', 'output'] as const)
      expect(jsonSchemaOf(Stay, { direction }).properties.from).toEqual({ type: 'string', format: 'date' });
  });

  test('is read from a query, in a list and as a key', async () => {
    class Plan extends Data {
      @Field([t.day]) days!: Day[];
      @Field(t.record(t.int, { key: t.day })) seats!: Record<Day, Int>;
    }
    const app = serve(Plan);
    await app.get('/?days=+2026-01-05&seats[2026-01-06]=3').expect(200);
    expect({ ...app.received[0] }).toEqual({ days: ['2026-01-05'], seats: { '2026-01-06': 3 } });
    expect(Object.keys(failed(Plan, { days: ['soon'], seats: { later: 1 } }))).toEqual(['days.0', 'seats.later']);
  });

  test('is told from a Date in a union, and may be left out of a partial class', () => {
    class Typed extends Data {
      @Field(t.union(t.day, t.date)) at!: Day | Date;
    }
    expect(valid(Typed, { at: '2026-01-05' }).at).toBe('2026-01-05');
    expect(valid(Typed, { at: '2026-01-05T10:00:00Z' }).at).toEqual(new Date('2026-01-05T10:00:00Z'));
    expect(toPlain(valid(PartialOf(Stay), {}))).toEqual({});
  });

  test('is compared with another field', () => {
    expect(failed(Stay, { from: '2026-01-05', to: '2026-01-06' })).toEqual({});
    expect(failed(Stay, { from: '2026-01-05', to: '2026-01-05' })).toEqual({ to: ['after'] });
  });

  test("is compared with a phrase by the zone's calendar", () => {
    class Booking extends Data {
      @Field(t.day) @AfterOrEqual('today') @Before('2027-01-01') on!: Day;
    }
    vi.useFakeTimers({ now: new Date('2026-01-05T20:00:00Z') });
    expect(failed(Booking, { on: '2026-01-05' }, { timeZone: 'America/Los_Angeles' })).toEqual({});
    expect(failed(Booking, { on: '2026-01-05' }, { timeZone: 'Asia/Tokyo' })).toEqual({ on: ['after_or_equal'] });
    expect(failed(Booking, { on: '2027-01-01' }, { timeZone: 'Asia/Tokyo' })).toEqual({ on: ['before'] });
  });

  test('is read by its @DateFormat, and then compared as a day', () => {
    class Trip extends Data {
      @Field(t.day) @DateFormat('Y-d-m') from!: Day;
      @Field(t.day) @DateFormat('Y-d-m') @After('from') to!: Day;
    }
    const trip = valid(Trip, { from: '2026-12-01', to: '2026-01-02' });
    expect(toPlain(trip)).toEqual({ from: '2026-01-12', to: '2026-02-01' });
    expect(trip.with({ to: '2026-01-13' }).to).toBe('2026-01-13');
    expect(failed(Trip, { from: '2026-01-13', to: '2026-01-02' })).toEqual({ from: ['date_format'] });
  });

  test('has no time and no size', () => {
    class Timed extends Data {
      @Field(t.day) @DateFormat('Y-m-d H:i') on!: Day;
    }
    class Sized extends Data {
      @Field(t.day) @Max(3) on!: Day;
    }
    expect(() => failed(Timed, {})).toThrow(/Timed\.on: A Day has no time/);
    expect(() => failed(Sized, {})).toThrow(DefinitionError);
  });

  test('is judged after a cast that gives one', () => {
    class Loose extends Data {
      @Field(t.day) @Cast({ in: (text) => text.replaceAll('/', '-') }) @After('2026-01-01') on!: Day;
    }
    expect(valid(Loose, { on: '2026/01/05' }).on).toBe('2026-01-05');
    expect(failed(Loose, { on: '2025/01/05' })).toEqual({ on: ['after'] });
  });
});

describe('a defined type', () => {
  const boxed = (wire) => {
    class Box {
      constructor(readonly held) {}
    }
    defineType(Box, { wire, in: (held) => new Box(held), out: ({ held }) => held });
    return Box;
  };
  const pair = (Box, rule) => classWith({ from: StatedField(Box), to: [StatedField(Box), rule] });

  test.each(['day', 'date', 'string'])('that travels as a %s takes date rules', (wire) => {
    const Range = pair(boxed(t[wire]), After('from'));
    expect(failed(Range, { from: '2026-01-05', to: '2026-01-06' })).toEqual({});
    expect(failed(Range, { from: '2026-01-05', to: '2026-01-05' })).toEqual({ to: ['after'] });
  });

  test('that travels as a number is compared with another', () => {
    const Range = pair(boxed(t.int), Gt('from'));
    expect(failed(Range, { from: 1, to: 2 })).toEqual({});
    expect(failed(Range, { from: 2, to: 2 })).toEqual({ to: ['gt'] });
  });
});
