import {
  AfterOrEqual,
  Cast,
  casts,
  Data,
  DefinitionError,
  Field,
  FromParam,
  Ignore,
  Optional,
  PartialOf,
  RequiredIf,
  t,
  Validate,
} from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, valid } from '../support/check';
import { serve } from '../support/http';

describe("absent: 'refuse'", () => {
  const refuse = { absent: 'refuse' } as const;
  const Prefs = classWith({ on: Field(Boolean), note: Field(String, { nullable: true }) });

  test('fills nothing in for JSON, at any depth', () => {
    expect(failed(Prefs, {}, refuse)).toEqual({ on: ['required'], note: ['present'] });
    expect(failed(classWith({ all: Field([Prefs]) }), { all: [{ on: true }] }, refuse)).toEqual({
      'all.0.note': ['present'],
    });
    expect({ ...valid(Prefs, { on: false, note: null }, refuse) }).toEqual({ on: false, note: null });
  });

  test('leaves forms, partial classes and conditional rules as they are', () => {
    expect({ ...valid(Prefs, {}, { ...refuse, from: 'form' }) }).toEqual({ on: false, note: null });
    expect(Object.keys(valid(PartialOf(Prefs), {}, refuse))).toEqual([]);
    const Pay = classWith({
      kind: Field(String),
      number: [RequiredIf('kind', 'card'), Field(String, { nullable: true })],
    });
    expect(valid(Pay, { kind: 'cash' }, refuse).number).toBeNull();
  });
});

test("blanks: 'keep' lets a form clear a string and a list", () => {
  const Profile = classWith({
    name: Field(String),
    bio: Field(String, { optional: true }),
    tags: Field([String], { optional: true }),
    age: Field(t.int, { optional: true }),
    site: Field(String, { nullable: true }),
  });
  const form = { name: 'Ann', bio: ' ', tags: '', age: '', site: '' };
  expect({ ...valid(Profile, form, { from: 'form' }) }).toEqual({ name: 'Ann', site: null });
  expect({ ...valid(Profile, form, { from: 'form', blanks: 'keep' }) }).toEqual({
    name: 'Ann',
    bio: '',
    tags: [],
    site: null,
  });
  expect(failed(Profile, { name: '' }, { from: 'form', blanks: 'keep' })).toEqual({ name: ['required'] });
});

describe("unknownKeys: 'keep'", () => {
  @Validate({ unknownKeys: 'keep', naming: 'snake_case' })
  class Event extends Data {
    @Field(t.int) userId!: number;
    @FromParam('site') @Optional() @Field(String) site?: string;
    @Ignore() isAdmin = false;
    describe() {
      return 'own';
    }
  }

  test('copies what is not declared', () => {
    const input = { user_id: 1, extra: { deep: [1] } };
    const event = valid(Event, input);
    expect({ ...event }).toEqual({ userId: 1, isAdmin: false, extra: { deep: [1] } });
    expect(event.extra).not.toBe(input.extra);
    expect(event.clone().equals(event)).toBe(true);
    expect(valid(Event, { user_id: 1, extra: 2 }).equals(event)).toBe(false);
  });

  test('replaces no member and reaches no prototype', () => {
    const event = valid(
      Event,
      JSON.parse(
        '{"user_id":1,"userId":"x","site":"y","isAdmin":true,"describe":1,"toJSON":1,"constructor":1,"__proto__":{"a":1}}',
      ),
    );
    expect({ ...event }).toEqual({ userId: 1, isAdmin: false });
    expect(Object.getPrototypeOf(event)).toBe(Event.prototype);
  });

  test('holds the limits', () => {
    expect(failed(Event, { user_id: 1, a: [[[1]]] }, { maxDepth: 3 })).toEqual({ a: ['max_depth'] });
    expect(failed(Event, { user_id: 1, a: 1, b: 2 }, { maxItems: 2 })).toEqual({ '': ['max_items'] });
  });
});

describe('timeZone', () => {
  const Booking = classWith({ at: Field(Date), day: Field(Date), cast: Cast(casts.date('d/m/Y H:i')) });
  const sent = { at: '2025-07-01T10:00', day: '2025-07-01', cast: '01/07/2025 10:00' };

  test('is the zone of a time that has none, and not of a date alone', () => {
    const { at, day, cast } = valid(Booking, sent, { timeZone: 'Europe/Oslo' });
    expect([at, day, cast].map((date) => date.toISOString())).toEqual([
      '2025-07-01T08:00:00.000Z',
      '2025-07-01T00:00:00.000Z',
      '2025-07-01T08:00:00.000Z',
    ]);
  });

  test("may come from the request, where an unknown one is the client's fault", async () => {
    const app = serve(classWith({ at: [AfterOrEqual('2020-01-01'), Field(Date)] }), {
      options: { timeZone: (req) => req.get('x-zone') },
    });
    await app.post('/').set('x-zone', 'Asia/Tokyo').send(sent).expect(200);
    await app.post('/').send(sent).expect(200);
    await app.post('/').set('x-zone', 'Mars/Base').send(sent).expect(400);
    expect(app.received.map(({ at }) => at.getUTCHours())).toEqual([1, 10]);
  });

  test('that does not exist is a mistake', () => {
    expect(() => valid(Booking, sent, { timeZone: 'Oslo' })).toThrow(DefinitionError);
  });
});
