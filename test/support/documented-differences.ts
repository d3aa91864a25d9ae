import { plainToInstance } from 'class-transformer';
import { getMetadataStorage } from 'class-validator';
import { defaultOf, KINDS } from './drawn-dtos';
import { held, pair } from './pair';

/** The rows of the table in docs/class-validator.md that are applied below, by their first cell. */
export const ROWS = {
  subclass: 'A subclass adds a constraint',
  middle: 'A class between two others declares a field again',
  twice: 'Two constraints of one name fail',
  text: 'A query has a number, a boolean or one item of a list',
  blank: 'A query has a blank for a field that is no string',
  date: '`@IsDate` gets ISO text, without `@Type`',
  cast: '`@Type(() => Number)`, `Boolean`, `String` or `Date`',
  off: '`@ValidateIf` is false, and the value has the wrong type',
  boolean: '`@IsBoolean()` is absent',
  list: 'A list or an object is absent from a query',
  nested: 'A nested object is absent, or is a list',
  each: '`each` on a value that is no list',
};

export const rowsUsed = new Set<string>();
const by = (row, result) => {
  rowsUsed.add(row);
  return result;
};

const store: any = getMetadataStorage();
const recordsOf = (Class) =>
  store.getTargetValidationMetadatas(Class, '', false, false).filter(({ propertyName }) => propertyName === 'a');
const isCondition = ({ type }) => type === 'conditionalValidation';

/** The class itself, or a subclass that spells out for the pair what the two rows on inheritance say. */
export function asInheritedHere(Class) {
  const records: any[] = [];
  for (let layer = Class; layer.prototype; layer = Object.getPrototypeOf(layer)) {
    const replaces = (near, far) => near.type === far.type && (isCondition(far) || near.name === far.name);
    const own = recordsOf(layer).filter(({ target }) => target === layer);
    records.push(...own.filter((far) => !records.some((near) => replaces(near, far))));
  }
  const theirs = recordsOf(Class);
  const adds = records.some((record) => !theirs.includes(record));
  const drops = theirs.some((record) => !records.includes(record));
  if (!adds && !drops) return Class;
  class Spelt extends Class {}
  for (const record of records) store.addValidationMetadata({ ...record, target: Spelt });
  return by(adds ? ROWS.subclass : ROWS.middle, Spelt);
}

/** The pair keeps one message for each name. */
export function repeatsConstraint(Class) {
  const names = recordsOf(Class).flatMap((record) => (isCondition(record) ? [] : [record.name]));
  return new Set(names).size < names.length && by(ROWS.twice, true);
}

function read(kind, sent, from) {
  if (from === 'query' && sent === '' && !kind.keepsBlank) return by(ROWS.blank, undefined);
  const value = (from === 'query' ? kind.fromText : kind.fromJson)?.(sent) ?? sent;
  return value === sent ? sent : by(value instanceof Date ? ROWS.date : ROWS.text, value);
}

const isScalar = (value) => typeof value !== 'object';
const REFUSED = { messages: undefined };

/** What the pair gives, changed only as a row says. `messages` is undefined where the pair has none to compare. */
export function documentedResult(plan, Class, { a: sent, ...others }, options) {
  const kind = KINDS[plan.kind];
  const a = read(kind, sent, options.from);
  const inputWith = (value) => (value === undefined ? others : { ...others, a: value });
  const ask = (value) => pair(Class, inputWith(value), options);
  const records = recordsOf(Class);
  const fallback = defaultOf(plan);
  const unsent = { data: held({ ...others, a: fallback }) };
  if (options.unknownKeys !== 'keep') delete unsent.data.undeclared;

  // JavaScript's casts make something of any value, and here it stays as it was sent.
  const isUncast = kind.isCast && a !== undefined && a !== null && !kind.fits(a);
  const object: any = isUncast ? inputWith(a) : plainToInstance(Class, inputWith(a));
  const isOn = records.filter(isCondition).every(({ constraints: [holds] }) => holds(object, object.a));
  if (!isOn) {
    const areIds = kind.isList && Array.isArray(a) && a.every((item) => isScalar(item) || kind.fits([item]));
    const isKept = a === undefined || a === null || kind.fits(a) || (kind.isNested && (isScalar(a) || areIds));
    return isKept ? ask(a) : by(ROWS.off, unsent);
  }
  if (isUncast) return by(ROWS.cast, REFUSED);
  if (a === undefined) {
    if (fallback !== undefined) return ask(a);
    if (records.some(({ name, each }) => !each && (name === 'isDefined' || name === 'isNotEmpty'))) return ask(a);
    if (plan.kind === 'boolean') return by(ROWS.boolean, ask(false));
    if (kind.isList && options.from === 'query') return by(ROWS.list, ask([]));
    return kind.isNested && ask(a).data ? by(ROWS.nested, REFUSED) : ask(a);
  }
  if (kind.isList && !Array.isArray(a)) return by(ROWS.each, REFUSED);
  if (kind.isNested && !kind.isList && Array.isArray(a)) return by(ROWS.nested, REFUSED);
  return ask(a);
}
