import { DAY } from '../dates/calendar.js';
import { caseOf } from '../enums/enum-cases.js';
import { madeEarlier } from '../guesses/earlier-clock.js';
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
