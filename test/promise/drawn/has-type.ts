import { classes } from './build-class';
import { TIERS } from './draw-class';

const isPlain = (value) =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

const TESTS = {
  string: (value) => typeof value === 'string',
  int: (value) => Number.isSafeInteger(value),
  number: (value) => Number.isFinite(value),
  boolean: (value) => typeof value === 'boolean',
  bigint: (value) => typeof value === 'bigint',
  date: (value) => value instanceof Date && !Number.isNaN(value.getTime()),
  unknown: (value) => typeof value !== 'symbol',
  literal: (value, { values }) => values.includes(value),
  enum: (value) => Object.values(TIERS).includes(value),
  list: (value) => Array.isArray(value),
  tuple: (value, { items }) => Array.isArray(value) && value.length === items.length,
  set: (value) => value instanceof Set,
  map: (value) => value instanceof Map,
  record: isPlain,
  object: isPlain,
  class: (value, type) => value instanceof classes.get(type),
  union: (value, { members }) => members.some((member) => hasOuterType(member, value)),
};

/** Whether a value is of the type, without a look at what it contains. */
export const hasOuterType = (type, value) => TESTS[type.kind](value, type);
