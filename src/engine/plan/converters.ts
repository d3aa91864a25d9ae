import type { Converter, Reading } from '../../kinds/kind.js';
import { scalarKind } from '../../kinds/kind-of.js';
import { isDictionary, isList } from '../../model/field-type.js';
import { t } from '../../model/t.js';
import type { ShapeField } from '../../rule-set/rule-set.js';
import { fieldOf, isExact, isTrimmedByCast, type RuleNode } from '../../rule-set/rule-set.js';
import { blankInText } from '../../rule-set/text-presence.js';
import { dateFormatsIn } from '../../rules/bind-rule.js';
import { isKeyed, isPlainObject } from '../../values/objects.js';
import { remembering } from '../../values/remember.js';
import { fault, Refusal, wrongType } from '../../wire/refusal.js';
import { isBlank, trimText } from '../../wire/scalars.js';
import {
  isIndexed,
  textToList,
  textToObject,
  textToRecord,
  withoutBlankItems,
  withoutBlankValues,
} from '../../wire/text-containers.js';
import { type Mode, modeKey } from '../mode.js';

type Form = Mode['form'];

const repeated = new Refusal('repeated');

export function trims(node: RuleNode, form: Form): boolean {
  const { owner, rules } = node;
  if (form !== 'held' && isTrimmedByCast(node)) return true;
  const trim = owner?.shape.options.trim;
  if (!trim || form === 'held' || isExact(node, form)) return false;
  const { name } = owner.model;
  const isPassword = /password/i.test(name) || rules.some((rule) => rule.is('password') || rule.is('current_password'));
  return !isPassword && (trim === true || !trim.except.includes(name));
}

export function readingOf(node: RuleNode, { form, trusted }: Mode): Reading {
  const asked = node.owner?.model.element?.();
  return {
    form,
    trusted,
    readsText:
      form === 'text' ||
      (Boolean(node.owner?.shape.options.coerce) && !isExact(node, form)) ||
      asked === t.number ||
      asked === t.boolean,
    trims: trims(node, form),
    isAskedFor: asked?.kind === node.type.kind,
    dateFormats: dateFormatsIn(node.rules),
  };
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
  const convert = scalarKind(kind)?.reader(readingOf(node, mode), node.type);
  if (convert === undefined) return containerConverter(node, mode.form);
  if (mode.form !== 'text') return convert;
  return (value, zone) => {
    const converted = convert(value, zone);
    return converted === wrongType && Array.isArray(value) && value.length > 1 ? repeated : converted;
  };
}

const convertersOf = remembering((_node: RuleNode): Converter[] => []);

export function converterFor(node: RuleNode, mode: Mode): Converter {
  const byMode = convertersOf(node);
  const key = modeKey({ ...mode, rules: false });
  if (byMode[key] === undefined) {
    const convert = makeConverter(node, mode);
    const trimsFirst = mode.form !== 'held' && node.type.kind !== 'string' && isTrimmedByCast(node);
    byMode[key] = trimsFirst ? (value, zone) => convert(trimText(value), zone) : convert;
  }
  return byMode[key];
}

/** Reads text that may be blank, in a query or a form. Undefined where a blank is kept like any text. */
export function blankReaderFor(node: RuleNode): ((text: string) => unknown) | undefined {
  const becomes = blankInText(node);
  if (becomes === 'kept') return undefined;
  return (text) => (!isBlank(text) ? text : becomes === 'text' ? '' : becomes === 'list' ? [] : becomes);
}

const notARecord = fault('object');

/** For a field that takes the app's own object. `Data.from` finds no record, so a key there is a mistake. */
export function keeperFor({ model: { load } }: ShapeField, { rules }: Mode): Converter {
  const isRecord = (value: unknown): boolean => typeof value === 'object';
  return (value) => (load && !rules && ![value].flat().every(isRecord) ? notARecord : value);
}
