import * as api from 'typed-requests';
import { defineRule, Field, rulesOf, safeParse, t } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, messages } from '../support/check';
import { post } from '../support/http';
import { optional } from './answers';
import { APP_OPTIONS, CALLS, SIBLINGS } from './decorator-calls';

const DECORATORS: any = Object.fromEntries(Object.entries(api).filter(([, value]) => '~rule' in value));
const MESSAGE = 'Its own message.';

const classFor = (decorator, type) =>
  classWith({
    a: [decorator, optional(type)],
    word: Field(String),
    yes: Field(Boolean),
    no: Field(Boolean),
    five: Field(t.int),
    words: Field([String]),
    none: optional(String),
  });

async function issuesOf(Class, a) {
  const input = { ...SIBLINGS, a, a_confirmation: 'x' };
  const needsRequest = /"(?:can|current_password)\b/.test(JSON.stringify(rulesOf(Class)));
  if (!needsRequest) return (await safeParse(Class, input, APP_OPTIONS)).error?.issues ?? [];
  const { body } = await post(Class, input, { options: { ...APP_OPTIONS, errorFormat: ({ issues }) => issues } });
  return body.count ? [] : body;
}

/** `message` and `each` go last, or among the settings of a rule that has some. */
function callsWith(name, args, options) {
  const last = args.at(-1);
  const hasSettings = /^(?:Enum|Dimensions|Exists|Unique|Password)$/.test(name) && last?.constructor === Object;
  const isEnum = name === 'Enum' && args.length === 1;
  return [[...args, options], ...(hasSettings && !isEnum ? [[...args.slice(0, -1), { ...last, ...options }]] : [])];
}

test('every exported rule decorator is listed', () => {
  expect(Object.keys(CALLS).sort()).toEqual(Object.keys(DECORATORS).sort());
});

describe.each(Object.entries(CALLS))('%s', (name, [argumentLists, type, good, ...bads]) => {
  const decorator = DECORATORS[name];

  test.each(argumentLists.map((args) => [args]))('with the arguments %j', async (args) => {
    const Bare = classFor(decorator(...args), type);
    expect(await issuesOf(Bare, good)).toEqual([]);
    for (const bad of bads) expect(await issuesOf(Bare, bad)).not.toEqual([]);

    for (const options of [{}, { message: MESSAGE }, { message: MESSAGE, each: false }, { message: undefined }]) {
      for (const call of callsWith(name, args, options)) {
        const Class = classFor(decorator(...call), type);
        expect(rulesOf(Class)).toEqual(rulesOf(Bare));
        expect(await issuesOf(Class, good)).toEqual([]);
        for (const bad of bads) {
          const usual = await issuesOf(Bare, bad);
          expect(await issuesOf(Class, bad)).toEqual(
            usual.map((issue) => ({ ...issue, message: options.message ?? issue.message })),
          );
        }
      }
    }
  });

  test.each(argumentLists.map((args) => [args]))('with the arguments %j, for each item', async (args) => {
    // An item has no confirmation of its own, and `distinct` compares it with the other items.
    if (name === 'Confirmed' && args.length === 0) {
      expect(rulesOf(classFor(decorator({ each: true }), [type]))['a.*']).toContain('confirmed');
      return;
    }
    const listOf = (value) => (name === 'Distinct' ? value : value === undefined ? [] : [value]);
    for (const options of [{ each: true }, { each: true, message: MESSAGE }]) {
      for (const call of callsWith(name, args, options)) {
        const Class = classFor(decorator(...call), name === 'Distinct' ? type : [type]);
        expect(await issuesOf(Class, listOf(good))).toEqual([]);
        for (const bad of bads.filter((each) => each !== undefined)) {
          const [issue] = await issuesOf(Class, listOf(bad));
          expect(issue).toMatchObject({ path: 'a.0', message: options.message ?? expect.stringContaining('a.0') });
        }
      }
    }
  });
});

describe('a rule from defineRule gets its arguments, and not the options', () => {
  let given: unknown[];
  const failing = (args) => {
    given = args;
    return () => false;
  };
  const SETTINGS = { limit: 3 };

  // A function's `length` counts its parameters up to the first default or rest, so each of these has another.
  test.each([
    ['none', () => failing([]), [[]]],
    ['one', (a) => failing([a]), [[1], [SETTINGS], [{}], [[1, 2]]]],
    ['an optional one', (a?) => failing([a]), [[], [1], [SETTINGS]]],
    ['one with a default', (a = undefined) => failing([a]), [[], [1], [SETTINGS]]],
    ['two optional ones', (a?, b?) => failing([a, b]), [[], [1], [1, 2], [1, SETTINGS]]],
    ['one and the rest', (a, ...rest) => failing([a, ...rest]), [[1], [1, 2], [1, 2, 3]]],
    ['only the rest', (...rest) => failing(rest), [[], [1], [SETTINGS], [1, 2]]],
  ])('with %s', (_, check: any, argumentLists: any[][]) => {
    const Custom: any = defineRule('custom_rule', { check, message: 'The usual message.' });
    for (const args of argumentLists) {
      for (const options of [undefined, { message: MESSAGE }, { each: true }, { message: MESSAGE, each: true }]) {
        const Class = classWith({ a: [options ? Custom(...args, options) : Custom(...args), Field([t.int])] });
        expect(messages(Class, { a: [1] })).toEqual({
          [options?.each ? 'a.0' : 'a']: [options?.message ?? 'The usual message.'],
        });
        expect(given.filter((each) => each !== undefined)).toEqual(args);
      }
    }
  });
});
