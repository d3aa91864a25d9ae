import { inspect } from 'node:util';
import { beforeAll, expect, test, vi } from 'vitest';
import { RULE_SAMPLES } from '../types/rule-samples';
import { buildClass } from './drawn/build-class';
import { randomOf } from './drawn/random';
import { classCount, drawTrials, SEED, show, shrink } from './drawn/trials';

// Two copies of the library, so that neither can remember what the other found out about code generation.
let generating: any;
let interpreting: any;
beforeAll(async () => {
  generating = await import('typed-requests');
  vi.resetModules();
  interpreting = await import('typed-requests');
});

function withoutCodeGeneration(work) {
  const real = Function;
  const refuse = () => {
    throw new EvalError('Code generation from strings disallowed for this context');
  };
  globalThis.Function = new Proxy(real, { apply: refuse, construct: refuse });
  try {
    return work();
  } finally {
    globalThis.Function = real;
  }
}

function objectsIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return [
    value,
    ...(value instanceof Map || value instanceof Set ? [...value.values()] : Object.values(value)).flatMap(objectsIn),
  ];
}

/** All that a caller can see: classes, the order of keys, -0, what is frozen, and what is shared with the input. */
function outcomeOf(api, Class, input, options) {
  try {
    const { data, error } = api.safeParseSync(Class, input, options);
    const sent = new Set(objectsIn(input));
    const objects = objectsIn(data).map((each) => `${Object.isFrozen(each)} ${sent.has(each)}`);
    return inspect({ data, issues: error?.issues, objects }, { depth: null, showHidden: true });
  } catch (error) {
    return String(error);
  }
}

/** Whether generated code read the input, and nothing else did. */
function isAnsweredByGeneratedCode(Class, input, options) {
  const readers = new Set();
  function get(target, key) {
    const trace: any = {};
    Error.captureStackTrace(trace, get);
    // Text is nested by its dotted keys before either path reads it.
    if (!trace.stack.includes('dotted-keys')) readers.add(trace.stack.includes('eval at'));
    return target[key];
  }
  return (
    generating.safeParseSync(Class, new Proxy(input, { get }), options).success &&
    readers.has(true) &&
    !readers.has(false)
  );
}

class Stranger {}

/** Values that JSON cannot hold or seldom does, which an app can still pass to `safeParse`. */
const oddities = () => [
  ...[undefined, null, Number.NaN, -0, Infinity, 2 ** 53, 1e21, 5n, true],
  ...['', ' ', '\u00a0', '\ufeff', '😀😀😀', 'a\r\nb', '+1', '1e1', '01', '2024-02-30', '2024-01-02T03:04:05+01:00'],
  ...[new Date(0), new Date(Number.NaN), new Map([['b', 1]]), new Set([1]), new Stranger(), Object.create(null)],
  ...[Array(2), [undefined], [[]], { b: undefined }, { 0: 1 }, JSON.parse('{"__proto__":1,"constructor":2}')],
];

function withOddity({ pick }, input) {
  const copy = structuredClone(input);
  const holder = pick(objectsIn(copy));
  holder[pick(Object.keys(holder)) ?? 0] = pick(oddities());
  return copy;
}

const MORE_OPTIONS = [{}, {}, {}, {}, { immutable: true }, { maxDepth: 2 }, { maxItems: 2 }, { maxErrors: 1 }];

test('the generated path and the engine agree on drawn classes', { timeout: 0 }, () => {
  const outcomes = (
    { root, options, input },
    Fast = buildClass(generating, root),
    Slow = buildClass(interpreting, root),
  ) => [
    outcomeOf(generating, Fast, input, options),
    withoutCodeGeneration(() => outcomeOf(interpreting, Slow, input, options)),
  ];
  const differs = (...args: Parameters<typeof outcomes>) => new Set(outcomes(...args)).size > 1;
  const counts = { all: 0, generated: 0 };

  for (let index = 0; index < classCount(300); index++) {
    const random = randomOf(`${SEED}:${index}:oddities`);
    const { Class, trials } = drawTrials(generating, `${SEED}:${index}`, index % 4 === 0 ? 0.45 : 0);
    const Slow = buildClass(interpreting, trials[0].root);
    const more = random.pick(MORE_OPTIONS);
    for (const drawn of trials) {
      const usual = { ...drawn, options: { ...drawn.options, ...more } };
      for (const trial of [usual, { ...usual, input: withOddity(random, usual.input) }]) {
        if (!differs(trial, Class, Slow)) continue;
        const smallest = shrink(trial, (each) => differs(each));
        expect.fail(`Seed ${SEED}, class ${index}:\n${show(smallest)}\n${outcomes(smallest).join('\n')}`);
      }
      counts.all++;
      if (isAnsweredByGeneratedCode(Class, usual.input, usual.options)) counts.generated++;
    }
  }
  expect(counts.generated / counts.all).toBeGreaterThan(0.15);
});

const TYPES = {
  string: ({ string }) => string,
  int: ({ int }) => int,
  number: ({ number }) => number,
  boolean: ({ boolean }) => boolean,
  bigint: ({ bigint }) => bigint,
  date: ({ date }) => date,
  unknown: ({ unknown }) => unknown,
  'nullable string': (t) => t.nullable(t.string),
  'optional int': (t) => t.optional(t.int),
  list: (t) => t.array(t.string),
  set: (t) => t.set(t.int),
  record: (t) => t.record(t.int),
  union: (t) => t.union(t.int, t.string),
};
const USUAL = [
  0,
  1,
  2,
  12,
  1.5,
  false,
  'x',
  'bc',
  'B',
  '2',
  '1.50',
  'a@b.co',
  '2024-01-15',
  [],
  ['b', 'c'],
  [1, 1],
  { b: 1, c: 2 },
];

test.each(RULE_SAMPLES.map(([, text]) => text))('they agree on %s, whatever the type', (rule) => {
  const outcomes = (api) =>
    Object.entries(TYPES).flatMap(([name, typeOf]) => {
      class Subject {}
      api.Field(typeOf(api.t))(Subject.prototype, 'a');
      api.Rule(rule)(Subject.prototype, 'a');
      for (const other of ['b', 'c']) api.Field(api.t.int, { optional: true })(Subject.prototype, other);
      const verdict = (a, options) => {
        try {
          return [name, a, api.safeParseSync(Subject, { a }, options).data];
        } catch (error) {
          return String(error);
        }
      };
      if (typeof verdict(1, undefined) === 'string') return [];
      return [undefined, { from: 'form' }].flatMap((options) =>
        [...USUAL, ...oddities()].map((a) => verdict(a, options)),
      );
    });
  expect(inspect(outcomes(generating), { depth: null, maxArrayLength: null })).toBe(
    inspect(
      withoutCodeGeneration(() => outcomes(interpreting)),
      { depth: null, maxArrayLength: null },
    ),
  );
});
