// Every leaf that was sent for a declared field is in the result, or is named by an error.
import { isDeepStrictEqual } from 'node:util';
import { fieldsOf } from './draw-class';
import { copyFor, inputNameOf, isPlain, namingOf } from './draw-input';
import { allFields, allOptions, choicesOf, dropRules, partsOf } from './parts';
import { SCALARS } from './scalars';
import type { Property } from './search';

/** The steps that hand on what they get. With any other, the class asks for a change. */
const FAITHFUL_STEPS = /^(?:split|(?:json|same|collection|separated)Cast|\w+Out|(?:same|copy|wrap)Transform)$/;
const ENUM_NAMES = { Free: 0, Pro: 1 };
const TRUTHS = { true: true, 1: true, on: true, yes: true, false: false, 0: false, off: false, no: false };

function adapt(drawn) {
  for (const part of partsOf(drawn.root)) {
    if (part.hook === 'prepare') delete part.hook;
    delete part.excludesAll;
  }
  for (const options of allOptions(drawn))
    for (const name of ['timeZone', 'maxErrors', 'maxDepth', 'groups']) delete options[name];
  for (const field of allFields(drawn.root)) {
    if (!FAITHFUL_STEPS.test(field.step)) delete field.step;
    if (field.constraint) delete field.isImplied;
    delete field.expose?.groups;
    delete field.constraint?.groups;
    dropRules(field, /^(?:exclude|date_format)/);
    // It would overrule the class that `@Type` names, which is reported.
    if (field.isImplied) dropRules(field, /^string/);
  }
}

const isBlank = (value) => typeof value === 'string' && value.trim() === '';

/** In a form, an item that is `undefined` was not sent. */
function withoutGaps(value) {
  if (Array.isArray(value)) return value.filter((item) => item !== undefined).map(withoutGaps);
  return isPlain(value)
    ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, withoutGaps(item)]))
    : value;
}

function timeOf(text) {
  const iso = text.replace(/^(\S{10}) /, '$1T').replace(/ (\d\d:\d\d)$/, '+$1');
  return Date.parse(/T[\d:.]+$/.test(iso) ? `${iso}Z` : iso);
}

/** Whether `got` is what `sent` spells, in whichever type `got` has. */
function spells(sent, got, { kit, mayTrim }): boolean {
  if (isDeepStrictEqual(sent, got)) return true;
  if (Array.isArray(sent) && Array.isArray(got) && sent.every((item) => item === undefined || isBlank(item)))
    return true;
  // A hidden field and the checkbox after it.
  if (Array.isArray(sent) && typeof got === 'boolean') return sent.some((each) => TRUTHS[each] === got);
  if (sent instanceof Date || sent instanceof URL || isPlain(sent) || Array.isArray(sent)) return false;
  const text = String(sent).trim();
  if (typeof got === 'string') return got === String(sent) || (mayTrim && got === text);
  if (typeof got === 'number')
    return (ENUM_NAMES[text] ?? Number(text)) === got && !/^\d{16,}$/.test(text.replace(String(got), ''));
  if (typeof got === 'bigint') return /^[+-]?\d+$/.test(text) && BigInt(text) === got;
  if (typeof got === 'boolean') return TRUTHS[text.toLowerCase()] === got;
  if (got instanceof Date) return got.getTime() === (typeof sent === 'number' ? sent : timeOf(text));
  if (got instanceof URL) return /^\w+:\/\/./.test(text) && new URL(text).href === got.href;
  if (got instanceof kit.Amount) return String(got) === text || got.toNumber() === Number(text.replace('_', ''));
  if (got instanceof kit.Point) return text === `${got.x}/${got.y}`;
  return got?.name !== undefined && (got.name === text || spells(sent, got.value, { kit, mayTrim: true }));
}

/** A list or an object that was sent as text. */
function opened(sent, isList, step) {
  if (typeof sent === 'string' && /^\s*[[{"]/.test(sent) && (step === 'jsonCast' || !sent.startsWith('"'))) {
    try {
      const parsed = JSON.parse(sent);
      if (Array.isArray(parsed) === isList) return parsed;
    } catch {
      // It is one item that only starts like JSON.
    }
  }
  if (!isList) return sent instanceof Map ? Object.fromEntries(sent) : sent;
  // A form may send a list by its indexes.
  if (isPlain(sent) && Object.keys(sent).every((key) => /^\d+$/.test(key))) return Object.values(sent);
  const items = Array.isArray(sent) || sent instanceof Set ? [...sent] : [sent];
  const isSplit = step === 'split' || (step === 'separatedCast' && typeof sent === 'string');
  return isSplit ? items.flatMap((item) => (typeof item === 'string' ? item.split(',') : [item])) : items;
}

interface Leaf {
  readonly path: string[];
  readonly isKept: boolean;
  /** It has a scalar type, and stands in the input under its own path, outside any union. */
  readonly isPlainlyPlaced?: boolean;
}

const isKept = (leaves: Leaf[]) => leaves.every((leaf) => leaf.isKept);
const lost = ({ path }): Leaf[] => [{ path, isKept: false }];
const into = (at, key, more = {}) => ({ ...at, step: undefined, path: [...at.path, String(key)], ...more });

function shapeLeaves(shape, sent, got, at): Leaf[] {
  const naming = namingOf(shape, at.options, at.naming);
  const self = shape.kind === 'class' ? { ...shape, derived: undefined } : at.self;
  const fields = new Map(fieldsOf(shape).map((field) => [inputNameOf(field, naming), field]));
  return Object.keys(sent).flatMap((key) => {
    const field = fields.get(key);
    const here = into(at, key, { naming, self: field?.owner ?? self, rivals: undefined, step: field?.step });
    if (field) return field.ignored ? [] : leavesOf(field.type, sent[key], got[field.name], here);
    if (shape.rest) return leavesOf(shape.rest, sent[key], got[key], here);
    return at.rivals?.includes(key) && !isBlank(sent[key]) && !Object.hasOwn(got, key) ? lost(here) : [];
  });
}

/** One member must account for all that was sent. Without a tag, that includes the keys of the other members. */
function unionLeaves(union, sent, got, at): Leaf[] {
  const members = choicesOf(union);
  const isTagged = union.discriminator || members.some(({ fields }) => fields?.[0].type.kind === 'tag');
  const namesIn = (member) =>
    fieldsOf(member).flatMap((field) =>
      field.ignored ? [] : inputNameOf(field, namingOf(member, at.options, at.naming)),
    );
  const rivals = isTagged ? [] : members.filter(({ fields }) => fields).flatMap(namesIn);
  const readings = members.map((member) => leavesOf(member, sent, got, { ...at, rivals, isIndirect: true }));
  return readings.find(isKept) ?? readings[0];
}

function dictionaryLeaves(type, sent, got, at): Leaf[] {
  const entries = got instanceof Map ? [...got] : Object.entries(got);
  // A record holds each key as text.
  const meanings = (held) => (got instanceof Map ? [held] : [held, Number(held), at.kit.enums.Status.tryFrom(held)]);
  const isKey = (key, held) =>
    key === held || (type.key && meanings(held).some((each) => isKept(leavesOf(type.key, key, each, at))));
  return Object.keys(sent).flatMap((key) => {
    const readings = entries
      .filter(([held]) => isKey(key, held))
      .map(([, item]) => leavesOf(type.item, sent[key], item, into(at, key)));
    return readings.find(isKept) ?? readings[0] ?? leavesOf(type.item, sent[key], undefined, into(at, key));
  });
}

function listLeaves(type, sent, got, at): Leaf[] {
  const held = [...got];
  const isText = at.options.from || at.step === 'separatedCast';
  const present = [...sent.entries()].filter(([, item]) => type.items || !isText || item !== undefined);
  const dropsBlanks = isText && !type.items && held.length < present.length;
  const items = present.filter(([, item]) => !(dropsBlanks && isBlank(item)));
  return items.flatMap(([index, item], position) => {
    if (isText && isBlank(item)) return [];
    const read = (each) => leavesOf(type.item ?? type.items[index] ?? { kind: 'unknown' }, item, each, into(at, index));
    return (type.kind === 'set' && held.map(read).find(isKept)) || read(held[position]);
  });
}

/** The leaves of `sent` that `type` declares, each with whether `got` has it. */
function leavesOf(type, sent, got, at): Leaf[] {
  const { kind } = type;
  if (sent === undefined || (at.options.from && isBlank(sent))) return [];
  if (sent === null) return [{ path: at.path, isKept: got === null }];
  if (got === undefined || got === null) return lost(at);
  if (kind === 'self') return leavesOf(at.self, sent, got, at);
  if (type.inner) return leavesOf(type.inner, sent, got, at);
  if (type.members) return unionLeaves(type, sent, got, at);
  if (type.wire) return leavesOf(type.wire, sent, got.content, { ...at, isIndirect: true });
  if (kind in SCALARS || kind === 'tag') {
    const isAny = kind === 'unknown' || kind === 'json';
    const mayTrim = at.mayTrim || !(isAny || kind === 'string');
    const isSame = [sent, ...(isAny && at.options.from ? [withoutGaps(sent)] : [])].some((each) =>
      spells(each, got, { ...at, mayTrim }),
    );
    return [{ path: at.path, isKept: isSame, isPlainlyPlaced: !isAny && !at.isIndirect }];
  }

  const isList = ['list', 'set', 'tuple'].includes(kind);
  // Text that looks like a list may also be a list's only item.
  const isLoneItem = isList && typeof sent === 'string' && got[Symbol.iterator] && isDeepStrictEqual([...got], [sent]);
  const content = isLoneItem ? [sent] : opened(sent, isList, at.step);
  const isDirect = isList ? Array.isArray(sent) && content.length === sent.length : content === sent;
  const inside = {
    ...at,
    isIndirect: at.isIndirect || !isDirect,
    mayTrim: at.mayTrim || /split|separated/.test(at.step),
  };
  if (isList) return Array.isArray(got) || got instanceof Set ? listLeaves(type, content, got, inside) : lost(at);
  if (typeof content !== 'object' || typeof got !== 'object') return lost(at);
  return type.fields ? shapeLeaves(type, content, got, inside) : dictionaryLeaves(type, content, got, inside);
}

/** A copy of the input in which no scalar type takes the value at `path`. */
function spoilt(input, [key, ...rest]: string[]) {
  if (key === undefined) return { no: ['scalar'] };
  return Object.assign(Array.isArray(input) ? [...input] : { ...input }, { [key]: spoilt(input[key], rest) });
}

export const nothingLost: Property = {
  adapt,
  async check({ kit, parse }, { root, options, input, choice }, data) {
    const mayTrim = allOptions({ root, options }).some(({ trim }) => trim);
    const leaves = leavesOf(root, copyFor(kit, input), data, { kit, options, mayTrim, path: [] });
    const missing = leaves.find((leaf) => !leaf.isKept);
    if (missing) return { fault: 'a leaf is lost', path: missing.path, got: data };

    // Two at once, as the first error must not hide the second.
    const placed = leaves.filter(({ isPlainlyPlaced, path }) => isPlainlyPlaced && !path.includes('__proto__'));
    if (placed.length === 0) return leaves.length;
    const paths = [choice, choice >> 4].map((number) => placed[number % placed.length].path);
    const { error } = await parse(paths.reduce(spoilt, input), options.from);
    // A value that must not be there at all gets that one error.
    const isAround = ({ path, rule }, inner) => rule.startsWith('prohibited') && inner.startsWith(`${path}.`);
    const isNamed = (path) =>
      error?.issues.some((issue) => issue.path === path.join('.') || isAround(issue, path.join('.')));
    const unnamed = paths.find((path) => !isNamed(path));
    return unnamed ? { fault: 'no error names a bad leaf', paths, unnamed, errors: error?.errors } : leaves.length;
  },
};
