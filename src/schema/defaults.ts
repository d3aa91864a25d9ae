import { DAY } from '../dates/calendar.js';
import { caseOf } from '../enums/enum-cases.js';
import type { FieldModel } from '../model/class-model.js';
import type { Class } from '../model/field-type.js';
import { isCast, type RuleNode, type ShapeField } from '../rule-set/rule-set.js';
import { deepEqual } from '../values/equality.js';
import { getOwn } from '../values/objects.js';

/** A default as a client would send it. Undefined for an object, such as a date. */
function asInput(node: RuleNode | undefined, value: unknown): unknown {
  if (node?.type.kind === 'enum' && value !== null) return caseOf(node.type.cases, value)?.[node.type.cases.by];
  if (!Array.isArray(value))
    return typeof value === 'bigint' ? String(value) : typeof value !== 'object' || value === null ? value : undefined;
  const items = value.map((item) => asInput(node?.item, item));
  return items.includes(undefined) ? undefined : items;
}

/** Steps of 400 days change the year and the month, and meet every weekday. The last two change the time of day. */
const SHIFTS = [0, 400, 800, 1200, 1600, 2000, 2400, 0.3456789, 0.6789123].map((days) => Math.round(days * DAY));

/**
 * Two defaults that are made a moment apart agree on today's date. Only another clock shows that it is computed. The
 * clock goes back, as a generator of ordered ids would remember a time in the future. `make` is synchronous, so no
 * other code sees the change.
 */
function madeEarlier(make: () => unknown, milliseconds: number): unknown {
  const RealDate = Date;
  const now = (): number => RealDate.now() - milliseconds;
  const earlier = new Proxy(RealDate, {
    construct: (target, args, newTarget) => Reflect.construct(target, args.length > 0 ? args : [now()], newTarget),
    get: (target, key) => (key === 'now' ? now : Reflect.get(target, key)),
  });
  Reflect.set(globalThis, 'Date', earlier);
  try {
    return make();
  } catch {
    // A constructor that fails at another time has no default to show.
    return undefined;
  } finally {
    Reflect.set(globalThis, 'Date', RealDate);
  }
}

const known = new WeakMap<object, unknown[]>();

function samplesOf(maker: object, make: () => unknown): unknown[] {
  if (!known.has(maker))
    known.set(
      maker,
      SHIFTS.map((shift) => madeEarlier(make, shift)),
    );
  return known.get(maker) as unknown[];
}

const defaultsOf = ({ makeDefault, name }: FieldModel, target: Class): unknown[] =>
  makeDefault
    ? samplesOf(makeDefault, makeDefault)
    : samplesOf(target, () => new target()).map((instance) => getOwn(instance, name));

/** A default that is always the same. Clients send a published default, so a random id must not be one. */
export function publishedDefault({ model, node, shape }: ShapeField): unknown {
  // What a cast makes is not what it takes.
  if (!model.hasDefault || isCast(node)) return undefined;
  const sample = model.makeDefault ? model.makeDefault() : model.sampleDefault;
  const published = asInput(node, sample);
  if (published === undefined) return undefined;
  return defaultsOf(model, shape.target).every((other) => deepEqual(other, sample)) ? published : undefined;
}
