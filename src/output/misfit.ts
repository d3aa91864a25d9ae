import { scalarKind } from '../kinds/kind-of.js';
import type { Kind, ResolvedType } from '../model/field-type.js';
import { isUnloaded } from './relations.js';

const EXPECTED: Readonly<Partial<Record<Kind, string>>> = {
  array: 'an array',
  tuple: "an array of the tuple's length",
  set: 'a Set',
  map: 'a Map',
  record: 'a plain object',
  object: 'an object',
  class: 'an object',
  union: 'a member of the union',
};

const describeType = (type: ResolvedType): string =>
  scalarKind(type.kind)?.expected(type) ?? EXPECTED[type.kind] ?? `a ${type.kind}`;

/** Only the kind: the message may reach a log or a client, and the value may be a secret. */
function describeValue(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  const kind = typeof value === 'object' ? Object.prototype.toString.call(value).slice(8, -1) : typeof value;
  return `${/^[AEIO]/i.test(kind) ? 'an' : 'a'} ${['Object', 'Array'].includes(kind) ? kind.toLowerCase() : kind}`;
}

export const NOT_LOADED = 'it is a promise or a relation that is not loaded. Load or await it in the handler';

export function mismatch(type: ResolvedType, value: unknown): string {
  const problem = `expected ${describeType(type)}, but got ${describeValue(value)}`;
  return isUnloaded(value) ? `${problem}: ${NOT_LOADED}` : problem;
}

const MAX_KEYS_SHOWN = 24;

/** Where a value leaves its type. It is no Error, as trying a union's members makes many and a stack trace is dear. */
export class Misfit {
  readonly path: string;

  constructor(
    keys: readonly (string | number)[],
    readonly problem: string,
  ) {
    this.path = keys.slice(0, MAX_KEYS_SHOWN).join('.') + (keys.length > MAX_KEYS_SHOWN ? '…' : '');
  }

  toError(): TypeError {
    return new TypeError(`The response does not fit its type${this.path && ` at "${this.path}"`}: ${this.problem}.`);
  }
}
