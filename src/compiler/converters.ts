import type { EnumCases } from '../model/enum-cases.js';
import { type FieldType, isDictionary, isList, isStructure, type Literal } from '../model/field-type.js';
import { t } from '../model/t.js';
import type { RuleNode } from '../rule-set/rule-set.js';
import { blankInText } from '../rule-set/text-presence.js';
import { dateFormatsIn } from '../rules/bind-rule.js';
import { dateParser } from '../wire/date-format.js';
import { isValidDate, parseIsoDate, restoreOffsetSign } from '../wire/iso-date.js';
import { isKeyed, isPlainObject } from '../wire/objects.js';
import { Refusal, wrongType } from '../wire/refusal.js';
import { isBlank, parseBoolean, parseInteger, parseNumber, toBigInt, toInteger } from '../wire/scalars.js';
import { textToList, textToObject, textToRecord } from '../wire/text-containers.js';
import { UploadedFile } from '../wire/uploaded-file.js';
import type { Mode } from './mode.js';

/** Gives a scalar in its field's type, a container in the form that can be walked, or a Refusal. */
type Converter = (value: unknown) => unknown;

type Form = Mode['form'];

const repeated = new Refusal('repeated');

export function trims({ owner, rules }: RuleNode, form: Form): boolean {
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

function enumConverter({ all, by, tryFrom }: EnumCases, form: Form, readsText: boolean): Converter {
  const members = all
    .filter(({ member }) => form === 'held' || typeof member === 'object')
    .map(({ member }) => [member as Literal, member] as const);
  const byName = fromNames([...members, ...all.map((each) => [each[by], each.member] as const)], readsText);
  if (tryFrom === undefined) return byName;
  const wireTypes = new Set<string>(all.map(({ value }) => typeof value));
  return (value) => {
    const member = byName(value);
    return member instanceof Refusal && wireTypes.has(typeof value) ? (tryFrom(value as string) ?? wrongType) : member;
  };
}

function dateConverter(node: RuleNode, form: Form): Converter {
  const formats = dateFormatsIn(node.rules);
  const parseFormatted = dateParser(formats);
  const parse =
    formats.length === 0
      ? parseIsoDate
      : form === 'held'
        ? (text: string) => parseFormatted(text) ?? parseIsoDate(text)
        : parseFormatted;
  return (value) => {
    if (typeof value !== 'string') return isValidDate(value) ? new Date(value) : wrongType;
    if (form !== 'text') return parse(value) ?? wrongType;
    return parse(value.trim()) ?? parse(restoreOffsetSign(value.trim())) ?? wrongType;
  };
}

/** A hidden `0` before a checkbox, so that an unchecked box sends something too. */
function isCheckedBox(value: unknown): boolean {
  if (!Array.isArray(value) || value.length !== 2 || !value.every((each) => typeof each === 'string')) return false;
  const [hidden = '', box = ''] = value;
  return (hidden === '' || parseBoolean(hidden) === false) && parseBoolean(box) === true;
}

function scalarConverter(node: RuleNode, form: Form): Converter {
  const { type } = node;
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
        if (typeof value === 'string') return trim ? value.trim() : value;
        return spells && (Number.isFinite(value) || typeof value === 'boolean') ? String(value) : wrongType;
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
      return dateConverter(node, form);
    case 'literal':
      return fromNames(
        type.values.map((value) => [value, value]),
        readsText,
      );
    case 'enum':
      return enumConverter(type.cases, form, readsText);
    default: {
      const target = type.kind === 'instance' ? type.target : UploadedFile;
      return (value) => (value instanceof target ? value : wrongType);
    }
  }
}

/** Blank items go before the list is counted. A form sends one so that an empty choice is sent at all. */
function textListConverter({ item, items }: RuleNode): Converter {
  const ofStrings = items === undefined && item?.type.kind === 'string';
  const dropsBlanks = items === undefined && item !== undefined && blankInText(item) === undefined;
  return (value) => {
    const list = textToList(value, ofStrings);
    return dropsBlanks && Array.isArray(list)
      ? list.filter((each) => typeof each !== 'string' || !isBlank(each))
      : list;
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
    const fromWire: Converter = form === 'text' ? textToRecord : (value) => (isPlainObject(value) ? value : wrongType);
    return (value) => (value instanceof Map ? Object.fromEntries(value) : fromWire(value));
  }
  const target = node.shape?.target as new () => object;
  return form === 'text'
    ? (value) => (value instanceof target ? value : textToObject(value))
    : (value) => (isKeyed(value) ? value : wrongType);
}

function makeConverter(node: RuleNode, form: Form): Converter {
  const { kind } = node.type;
  if (kind === 'unknown') return (value) => value;
  if (kind === 'union') return (value) => (value === null ? wrongType : value);
  if (isStructure(kind)) return containerConverter(node, form);
  const convert = scalarConverter(node, form);
  if (form !== 'text') return convert;
  return (value) => {
    const converted = convert(value);
    return converted === wrongType && Array.isArray(value) && value.length > 1 ? repeated : converted;
  };
}

const converters = new WeakMap<RuleNode, Partial<Record<Form, Converter>>>();

export function converterFor(node: RuleNode, form: Form): Converter {
  const byForm = converters.get(node) ?? {};
  converters.set(node, byForm);
  byForm[form] ??= makeConverter(node, form);
  return byForm[form];
}
