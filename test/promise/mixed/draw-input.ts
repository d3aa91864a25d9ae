import { fieldsOf } from './draw-class';
import { SCALARS, Upload } from './scalars';

const JUNK = [
  null,
  undefined,
  true,
  7,
  1.5,
  '2',
  'x y',
  '',
  ' ',
  '{',
  '[]',
  [],
  [''],
  {},
  ['ab', 'ab'],
  { other: '1' },
];
const NAMINGS = {
  snake_case: (name) => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
  'kebab-case': (name) => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`),
  PascalCase: (name) => name[0].toUpperCase() + name.slice(1),
};
const CAST_INPUTS = {
  hexCast: ['0', '2', 'ff'],
  epochCast: [1704153600000, '1709202600000'],
  dayCast: ['02/01/2024', '29/02/2024'],
  timeCast: ['02/01/2024 10:30 +00:00', '01/07/2024 00:15 +02:00'],
};

export const isPlain = (value) =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** A copy that a library may keep or change, with its own files. */
export function copyFor(kit, value) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => copyFor(kit, item));
  if (isPlain(value)) return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copyFor(kit, item)]));
  if (value instanceof Upload) return kit.files[value.index];
  if (value instanceof URL) return new URL(value);
  return Buffer.isBuffer(value) ? Buffer.from(value) : structuredClone(value);
}

export const optionsOf = (shape) => ({ ...(shape.parent && optionsOf(shape.parent)), ...shape.options });

export function inputNameOf({ name, names, expose }, naming) {
  return names?.input ? name + names.input : (expose?.name ?? NAMINGS[naming]?.(name) ?? name);
}

/** The naming of a shape's fields. An inline object has that of the class around it. */
export const namingOf = (shape, options, around) =>
  options.naming ?? (shape.kind === 'class' ? optionsOf(shape).naming : around);

const asJson = (value) => JSON.stringify(value, (_key, item) => (typeof item === 'bigint' ? String(item) : item));

/** Draws an input. `oddness` is the share of places that get a value at a limit, or one of another type. */
export function drawInput({ chance, pick, several }, root, options, oddness) {
  const isText = options.from !== undefined;
  const spell = (value) =>
    typeof value !== 'object' && (isText || (options.coerce && chance(0.3))) ? String(value) : value;
  const orJson = (value) => (isText && chance(0.05) ? asJson(value) : value);

  function fieldValue({ type, step, nullable }, place) {
    if (nullable && chance(0.2)) return isText ? '' : null;
    if (step in CAST_INPUTS && !chance(oddness)) return spell(pick(CAST_INPUTS[step]));
    const drawn = value(type, place);
    if (step === 'jsonCast' && typeof drawn !== 'string') return asJson(drawn);
    const isSeparated = step === 'separatedCast' || (step === 'split' && isText);
    return isSeparated && Array.isArray(drawn) && drawn.every((item) => typeof item !== 'object')
      ? drawn.join()
      : drawn;
  }

  function objectOf(shape, { self, naming, depth }) {
    const place = {
      self: shape.kind === 'class' ? { ...shape, derived: undefined } : self,
      naming: namingOf(shape, options, naming),
      depth: depth + 1,
    };
    const object = {};
    if (shape.rest) object[pick(['more', 'some_key'])] = value(shape.rest, place);
    else if (chance(0.04 + oddness)) object[pick(['extra', 'extra', 'shownValue', 'constructor'])] = 'x';
    for (const field of fieldsOf(shape)) {
      const mayLack = field.optional || field.hasDefault || field.ignored || shape.derived?.by === 'PartialOf';
      if (!chance(mayLack ? 0.15 + 0.15 * place.depth : oddness / 2))
        object[inputNameOf(field, place.naming)] = fieldValue(field, { ...place, self: field.owner ?? place.self });
    }
    return object;
  }

  function keyOf(type, place) {
    const key = type ? value(type, place) : pick(['someKey', 'b', 'C', '7', 'a.b']);
    return typeof key === 'object' ? 'b' : String(key);
  }

  function value(type, place) {
    const { kind } = type;
    if (kind in SCALARS && chance(oddness * 2)) return pick(SCALARS[kind].odd);
    if (chance(oddness / 2)) return pick(JUNK);
    if (kind in SCALARS) return spell(pick(SCALARS[kind].good));
    if (kind === 'tag') return spell(type.value);
    if (kind === 'self') return value(place.self, place);
    if (kind === 'defined') return value(type.wire, place);
    if (type.discriminator) {
      const member = pick(type.members);
      return { [type.discriminator.key]: member.name, ...objectOf(member, place) };
    }
    if (kind === 'union') return value(pick(type.members), place);
    if (type.inner) return kind === 'nullable' && chance(0.3) ? (isText ? '' : null) : value(type.inner, place);
    if (type.fields) return place.depth === 0 ? objectOf(type, place) : orJson(objectOf(type, place));
    if (type.items)
      return type.items.filter((item) => item.kind !== 'optional' || chance(0.5)).map((item) => value(item, place));
    const items = several(chance(0.15) ? 0 : 1, place.depth > 2 ? 1 : 3, () => value(type.item, place));
    if (kind === 'record' || kind === 'map')
      return orJson(Object.fromEntries(items.map((item) => [keyOf(type.key, place), item])));
    return isText && items.length === 1 && typeof items[0] === 'string' && chance(0.5) ? items[0] : orJson(items);
  }

  return value(root, { depth: 0 });
}

/** `input`, with the keys that were refused taken from `other`. That leads to valid input without a model of the rules. */
export function mended(input, issues, other) {
  if (!isPlain(input) || !isPlain(other) || issues.some(({ path }) => path === '')) return other;
  const next = { ...input };
  for (const { path } of issues) {
    const [key] = path.split('.');
    if (Object.hasOwn(other, key)) next[key] = other[key];
    else delete next[key];
  }
  return next;
}
