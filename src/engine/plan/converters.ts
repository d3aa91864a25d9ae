import { dateParser } from '../../dates/date-format.js';
import { isValidDate, parseIsoDate, restoreOffsetSign } from '../../dates/iso-date.js';
import type { EnumCases } from '../../enums/enum-cases.js';
import { UploadedFile } from '../../files/uploaded-file.js';
import { type FieldType, isDictionary, isList, isStructure, type Literal } from '../../model/field-type.js';
import { t } from '../../model/t.js';
import { fieldOf, isTrimmedByCast, type RuleNode } from '../../rule-set/rule-set.js';
import { blankInText } from '../../rule-set/text-presence.js';
import { dateFormatsIn } from '../../rules/bind-rule.js';
import { isKeyed, isPlainObject } from '../../values/objects.js';
import { fault, Refusal, wrongType } from '../../wire/refusal.js';
import { isBlank, parseBoolean, parseInteger, parseNumber, toBigInt, toInteger, trimText } from '../../wire/scalars.js';
import {
  isIndexed,
  textToList,
  textToObject,
  textToRecord,
  withoutBlankItems,
  withoutBlankValues,
} from '../../wire/text-containers.js';
import { type Mode, modeKey } from '../mode.js';

/** Gives a scalar in its field's type, a container in the form that can be walked, or a Refusal. */
export type Converter = (value: unknown, timeZone?: string) => unknown;

type Form = Mode['form'];

const repeated = new Refusal('repeated');
const patternMissed = fault('regex');

export function trims(node: RuleNode, form: Form): boolean {
  const { owner, rules } = node;
  if (form !== 'held' && isTrimmedByCast(node)) return true;
  const trim = owner?.shape.options.trim;
  if (!trim || form === 'held') return false;
  const { name } = owner.model;
  const isPassword = /password/i.test(name) || rules.some((rule) => rule.is('password') || rule.is('current_password'));
  return !isPassword && (trim === true || !trim.except.includes(name));
}

const declaredAs = ({ owner }: RuleNode, type: FieldType): boolean => owner?.model.element?.() === type;

/** Named values from text, where `1` and `true` arrive as strings. */
function fromNames(entries: (readonly [wire: Literal, member: unknown])[], readsText: boolean): Converter {
  const exact = new Map(entries.toReversed());
  const spelt = new Map(entries.toReversed().map(([wire, member]) => [String(wire), member]));
  return (value) => {
    if (exact.has(value as Literal)) return exact.get(value as Literal);
    if (typeof value !== 'string' && typeof value !== 'number') return wrongType;
    const text = String(value).trim();
    const member = spelt.get(text);
    // JSON has no bigint, so one is always spelt.
    if (member !== undefined && ((readsText && typeof value === 'string') || typeof member === 'bigint')) return member;
    return (readsText ? exact.get(parseBoolean(text) as boolean) : undefined) ?? wrongType;
  };
}

function enumConverter({ all, by, tryFrom }: EnumCases, { form, trusted }: Mode, readsText: boolean): Converter {
  const members = all
    .filter(({ member }) => form === 'held' || typeof member === 'object')
    .map(({ member }) => [member as Literal, member] as const);
  // The app may hand back what an instance has written, which can be spelt the other way.
  const spellings = trusted && form !== 'held' ? ([by, by === 'name' ? 'value' : 'name'] as const) : [by];
  const spelt = spellings.flatMap((spelling) => all.map((each) => [each[spelling], each.member] as const));
  const byName = fromNames([...members, ...spelt], readsText);
  if (tryFrom === undefined) return byName;
  const wireTypes = new Set<string>(all.map(({ value }) => typeof value));
  return (value) => {
    const member = byName(value);
    return member instanceof Refusal && wireTypes.has(typeof value) ? (tryFrom(value as string) ?? wrongType) : member;
  };
}

function dateConverter(node: RuleNode, { form, trusted }: Mode): Converter {
  const formats = dateFormatsIn(node.rules);
  const parseFormatted = dateParser(formats);
  const parseEither = (text: string, zone?: string): Date | undefined =>
    parseFormatted(text, zone) ?? parseIsoDate(text, zone);
  // Output is ISO text, and the app may hand that back.
  const parse = formats.length === 0 ? parseIsoDate : form === 'held' || trusted ? parseEither : parseFormatted;
  const takesInstants = declaredAs(node, t.date);
  return (value, zone) => {
    if (typeof value !== 'string') {
      const date = value instanceof Date || (takesInstants && typeof value === 'number') ? new Date(value) : undefined;
      return isValidDate(date) ? date : wrongType;
    }
    if (form !== 'text') return parse(value, zone) ?? wrongType;
    return parse(value.trim(), zone) ?? parse(restoreOffsetSign(value.trim()), zone) ?? wrongType;
  };
}

/** A hidden `0` before a checkbox, so that an unchecked box sends something too. */
function isCheckedBox(value: unknown): boolean {
  if (!Array.isArray(value) || value.length !== 2 || !value.every((each) => typeof each === 'string')) return false;
  const [hidden = '', box = ''] = value;
  return (hidden === '' || parseBoolean(hidden) === false) && parseBoolean(box) === true;
}

function scalarConverter(node: RuleNode, mode: Mode): Converter {
  const { type } = node;
  const { form } = mode;
  const readsText =
    form === 'text' ||
    Boolean(node.owner?.shape.options.coerce) ||
    declaredAs(node, t.number) ||
    declaredAs(node, t.boolean);
  const orText = (convert: Converter, parse: (text: string) => unknown): Converter =>
    readsText ? (value) => (typeof value === 'string' ? parse(value) : convert(value)) : convert;

  switch (type.kind) {
    case 'string': {
      const trim = trims(node, form);
      const spells = declaredAs(node, t.string);
      return (value) => {
        const sent = spells && (Number.isFinite(value) || typeof value === 'boolean') ? String(value) : value;
        if (typeof sent !== 'string') return wrongType;
        const text = trim ? sent.trim() : sent;
        return type.pattern?.test(text) === false ? patternMissed : text;
      };
    }
    case 'number':
      return orText((value) => (Number.isFinite(value) ? value : wrongType), parseNumber);
    case 'int':
      return orText(toInteger, parseInteger);
    case 'bigint':
      return orText(toBigInt, (text) => toBigInt(text.trim()));
    case 'boolean':
      return orText((value) => {
        if (typeof value === 'boolean') return value;
        return readsText && (value === 0 || value === 1)
          ? value === 1
          : (form === 'text' && isCheckedBox(value)) || wrongType;
      }, parseBoolean);
    case 'date':
      return dateConverter(node, mode);
    case 'literal':
      return fromNames(
        type.values.map((value) => [value, value]),
        readsText,
      );
    case 'enum':
      return enumConverter(type.cases, mode, readsText);
    default: {
      const target = type.kind === 'instance' ? type.target : UploadedFile;
      return (value) => (value instanceof target ? value : wrongType);
    }
  }
}

/** Blank items go before they are counted. A form sends one so that an empty choice is sent at all. */
function textListConverter(node: RuleNode): Converter {
  const { item, items, owner } = node;
  const ofStrings = items === undefined && item?.type.kind === 'string';
  const blank = items === undefined && item !== undefined ? blankInText(item) : 'kept';
  const isOutermost = fieldOf(node) !== undefined || owner?.node.members?.includes(node);
  const separator = isOutermost ? owner?.model.separator : undefined;
  return (value) => {
    // `tags[a]=1` is one item only where a field declares that its items are objects.
    if ((item?.type.kind === 'unknown' || owner?.model.name === '') && isPlainObject(value) && !isIndexed(value))
      return wrongType;
    const list = textToList(value, ofStrings, separator);
    return blank !== 'kept' && blank !== null && Array.isArray(list) ? withoutBlankItems(list) : list;
  };
}

function textRecordConverter({ item }: RuleNode): Converter {
  const dropsBlanks = blankInText(item as RuleNode) === undefined;
  return (value) => {
    const record = textToRecord(value);
    return dropsBlanks && isPlainObject(record) ? withoutBlankValues(record) : record;
  };
}

function containerConverter(node: RuleNode, form: Form): Converter {
  const { kind } = node.type;
  if (isList(kind)) {
    const fromWire: Converter =
      form === 'text' ? textListConverter(node) : (value) => (Array.isArray(value) ? value : wrongType);
    return (value) => (value instanceof Set ? [...value] : fromWire(value));
  }
  if (isDictionary(kind)) {
    const fromWire: Converter =
      form === 'text' ? textRecordConverter(node) : (value) => (isPlainObject(value) ? value : wrongType);
    return (value) => (value instanceof Map ? value : fromWire(value));
  }
  const target = node.shape?.target as new () => object;
  return form === 'text'
    ? (value) => (value instanceof target ? value : textToObject(value))
    : (value) => (isKeyed(value) ? value : wrongType);
}

function makeConverter(node: RuleNode, mode: Mode): Converter {
  const { kind } = node.type;
  if (kind === 'unknown') return (value) => value;
  if (kind === 'union') return (value) => (value === null ? wrongType : value);
  if (isStructure(kind)) return containerConverter(node, mode.form);
  const convert = scalarConverter(node, mode);
  if (mode.form !== 'text') return convert;
  return (value, zone) => {
    const converted = convert(value, zone);
    return converted === wrongType && Array.isArray(value) && value.length > 1 ? repeated : converted;
  };
}

const converters = new WeakMap<RuleNode, Converter[]>();

export function converterFor(node: RuleNode, mode: Mode): Converter {
  const byMode = converters.get(node) ?? [];
  const key = modeKey({ ...mode, rules: false });
  if (byMode[key] === undefined) {
    const convert = makeConverter(node, mode);
    const trimsFirst = mode.form !== 'held' && node.type.kind !== 'string' && isTrimmedByCast(node);
    byMode[key] = trimsFirst ? (value, zone) => convert(trimText(value), zone) : convert;
    converters.set(node, byMode);
  }
  return byMode[key];
}

/** Reads text that may be blank, in a query or a form. Undefined where a blank is kept like any text. */
export function blankReaderFor(node: RuleNode): ((text: string) => unknown) | undefined {
  const becomes = blankInText(node);
  if (becomes === 'kept') return undefined;
  return (text) => (!isBlank(text) ? text : becomes === 'text' ? '' : becomes === 'list' ? [] : becomes);
}
