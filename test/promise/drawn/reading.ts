// What the docs say that a sent value stands for. Nothing here comes from the library.
import { OWN_CASTS, tidy } from './build-class';
import { isShape, TIERS } from './draw-class';

/** Stands for a value that its type cannot take. */
export const MISFIT = Symbol('misfit');

export const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
export const isBlank = (value) => typeof value === 'string' && value.trim() === '';
export const isConstrained = (field) => Boolean(field?.validateIf || field?.rules.some((rule) => rule.foreign));
export const hasCast = (field) => Boolean(field.step?.endsWith('Cast'));

export function inputNameOf({ name, inputName }, { naming }) {
  return inputName ?? (naming ? name.replace('Key', naming === 'snake_case' ? '_key' : '-key') : name);
}

function attempt(convert) {
  try {
    return convert();
  } catch {
    return MISFIT;
  }
}

const TRUTHS = new Map<unknown, boolean>([
  ...['true', '1', 'on', 'yes', 1].map((word) => [word, true] as const),
  ...['false', '0', 'off', 'no', 0].map((word) => [word, false] as const),
]);

function readDay(text) {
  const date = new Date(/^\d{4}-\d\d-\d\d$/.test(text) ? text : Number.NaN);
  return date.toJSON()?.startsWith(text) ? date : MISFIT;
}

export function readScalar(type, sent, options) {
  const text = typeof sent === 'string' && (options.from || options.coerce) ? sent.trim() : undefined;
  const orMisfit = (isRight, value = sent) => (isRight ? value : MISFIT);
  switch (type.kind) {
    case 'string':
      return typeof sent === 'string' ? (options.trim ? sent.trim() : sent) : MISFIT;
    case 'int':
      return /^-?\d+$/.test(text ?? '') ? Number(text) : orMisfit(Number.isInteger(sent));
    case 'number':
      return /^-?\d+(\.\d+)?$/.test(text ?? '') ? Number(text) : orMisfit(typeof sent === 'number');
    case 'bigint':
      return Number.isInteger(sent) || (typeof sent === 'string' && /^-?\d+$/.test(text ?? sent))
        ? BigInt(sent)
        : MISFIT;
    case 'boolean':
      if (typeof sent === 'boolean') return sent;
      return orMisfit((options.from || options.coerce) && TRUTHS.has(text ?? sent), TRUTHS.get(text ?? sent));
    case 'date':
      return sent instanceof Date ? sent : typeof sent === 'string' ? readDay(options.from ? text : sent) : MISFIT;
    case 'literal':
      return orMisfit(type.values.includes(text ?? sent), text ?? sent);
    case 'enum': {
      const cases = Object.entries(TIERS).map(([name, value]) => [type.by === 'name' ? name : value, value]);
      return cases.find(([wire]) => wire === sent || String(wire) === text)?.[1] ?? MISFIT;
    }
    default:
      return sent;
  }
}

/** What a blank in text stands for. Any other value stands for itself. */
export function unblank(type, sent, options, field?, isItem = false) {
  if (!options.from || !isBlank(sent)) return sent;
  if (isConstrained(field) && type.kind === 'string') return sent;
  if (!isItem && field?.nullable) return null;
  if (options.blanks !== 'keep') return undefined;
  const kinds = (type.members ?? [type]).map(({ kind }) => kind);
  if (kinds.includes('string') || kinds.includes('unknown')) return '';
  return kinds.includes('list') || kinds.includes('set') ? [] : undefined;
}

function listOf({ item }, sent, options, field) {
  if (!options.from) return Array.isArray(sent) ? sent : MISFIT;
  if (sent === null) return MISFIT;
  const parsed = typeof sent === 'string' && sent.startsWith('[') ? attempt(() => JSON.parse(sent)) : sent;
  const isText = item?.kind === 'string' && parsed !== sent && parsed?.some?.((each) => typeof each !== 'string');
  let list = Array.isArray(parsed) && !isText ? parsed : [sent];
  if (field?.step === 'split') list = list.flatMap((each) => (typeof each === 'string' ? each.split(',') : [each]));
  // A blank item is left out whatever the option `blanks` says.
  return item ? list.filter((each) => unblank(item, each, { from: options.from }, field, true) !== undefined) : list;
}

/** The list or the object that was sent for a structure. Text has several ways to send one. */
export function containerOf(type, sent, options, field?) {
  if (['list', 'set', 'tuple'].includes(type.kind)) return listOf(type, sent, options, field);
  const isJson = options.from && typeof sent === 'string' && sent.startsWith('{');
  const object = isJson ? attempt(() => JSON.parse(sent)) : sent;
  if (!isObject(object)) return MISFIT;
  if (isShape(type)) return object;
  return Object.fromEntries(
    Object.entries(object).filter(([, each]) => unblank(type.item, each, options, field, true) !== undefined),
  );
}

const onText = (convert) => (value) => (typeof value === 'string' ? convert(value) : value);
const STEPS = {
  ...OWN_CASTS,
  trim: onText((text) => text.trim()),
  clean: tidy,
  transform: tidy,
  dateCast: onText((text) =>
    /^\d\d\/\d\d\/\d{4}$/.test(text) ? readDay(text.split('/').reverse().join('-')) : MISFIT,
  ),
  // What is split from text is text, also in JSON.
  listCast: onText((text) =>
    text.split(',').map((part) => (/^\s*-?\d{1,15}\s*$/.test(part) ? Number(part) + 0 : part.trim())),
  ),
  jsonCast: onText(JSON.parse),
};

/** A field of the object `holder`: what was `sent`, if anything, and what its type is then `given`. */
export function readField(field, holder, options) {
  const sent = unblank(field.type, holder[inputNameOf(field, options)], options, field);
  const step = STEPS[field.step];
  return { sent, given: step && sent !== undefined && sent !== null ? attempt(() => step(sent)) : sent };
}

/** Text cannot send an empty list, record or group of checkboxes, so an absent one stands for it. */
export function impliedInText(field, options) {
  const { kind, item } = field.type;
  if (!options.from || field.optional || field.nullable || hasCast(field)) return undefined;
  return kind === 'list' || kind === 'set' ? [] : item || isShape(field.type) ? {} : undefined;
}

/** What the handler gets for a field that was not sent, or was excluded. */
export function fillOf(field) {
  if (field.default !== undefined || field.optional) return field.default;
  return field.nullable ? null : field.type.kind === 'boolean' ? false : undefined;
}
