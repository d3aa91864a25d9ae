import 'typed-requests';
import { plainToInstance } from 'class-transformer';
import { validateSync } from 'class-validator';
import { safeParseSync } from 'typed-requests';
import { expect } from 'vitest';

const messagesOf = (errors) =>
  errors.flatMap(({ constraints = {}, children = [] }) => [...Object.values(constraints), ...messagesOf(children)]);

/** Without the keys that hold undefined, which the pair leaves on an instance. Each object's class is kept by name. */
export function held(value, isRoot = true): any {
  if (Array.isArray(value)) return value.map((item) => held(item, false));
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  const entries = Object.entries(value).filter(([, each]) => each !== undefined);
  const made = !isRoot && value.constructor !== Object && { class: value.constructor.name };
  return { ...made, ...Object.fromEntries(entries.map(([key, each]) => [key, held(each, false)])) };
}

/** What class-transformer and class-validator make of the input: `data`, or `messages`. */
export function pair(Class, input, { unknownKeys, groups }: any = {}) {
  const instance = plainToInstance(Class, structuredClone(input), { groups }) as object;
  const errors = validateSync(instance, { whitelist: unknownKeys !== 'keep', groups });
  return errors.length === 0 ? { data: held(instance) } : { messages: messagesOf(errors) };
}

export function ours(Class, input, options?) {
  const { data, error } = safeParseSync(Class, input, options);
  return error ? { messages: error.issues.map(({ message }) => message) } : { data: held(data) };
}

/** Both take the input, and make this of it. */
export function expectBothGive(Class, input, data, options?) {
  expect({ pair: pair(Class, input, options), ours: ours(Class, input, options) }).toStrictEqual({
    pair: { data },
    ours: { data },
  });
}

/** Both refuse the input, with this message among theirs if one is given. */
export function expectBothRefuse(Class, input, options?, message?) {
  const messages = message ? expect.arrayContaining([message]) : expect.any(Array);
  expect({ pair: pair(Class, input, options), ours: ours(Class, input, options) }).toEqual({
    pair: { messages },
    ours: { messages },
  });
}

/** A subclass that puts these decorators on `a`, listed as they would be written. */
export function redeclared(Parent, ...decorators): any {
  class Child extends Parent {}
  for (const decorate of decorators.toReversed()) decorate(Child.prototype, 'a');
  return Child;
}
