import { DAYS, TIERS, WORDS } from './draw-class';
import { objections } from './ideal';
import { inputNameOf } from './reading';

const UNTIDY = ['card ', ' ab', 'CARD', 'Cash', ' x1 ', ''];
const JUNK = [null, true, 7, 1.5, '2', 'x y', '', [], {}, ['ab', 'cash'], { other: 1 }];
const TEXT_JUNK = ['2', '1.5', 'x y', '', '', '{', ['ab', 'cash'], [''], { other: '1' }];

/** An input that is valid, or nearly so: one wrong value among right ones shows most. */
export function drawInput({ between, chance, pick, several }, root, options) {
  const spell = (value) => (options.from || (options.coerce && chance(0.3)) ? String(value) : value);
  const orJson = (value) => (options.from && chance(0.1) ? JSON.stringify(value) : value);

  const draws = {
    string: () => pick(chance(0.25) ? UNTIDY : WORDS),
    int: () => spell(between(0, 4)),
    number: () => spell(pick([-1, 0.5, 1, 2.5, 3])),
    bigint: () => pick(['2', '3', '9007199254740993']),
    boolean: () => (options.from ? pick(['on', '1', 'true', '0', 'off']) : spell(chance(0.6))),
    date: () => pick(DAYS),
    unknown: () => pick(options.from ? TEXT_JUNK : JUNK),
    literal: ({ values }) => pick(values),
    enum: ({ by }) => (by === 'name' ? pick(Object.keys(TIERS)) : spell(pick(Object.values(TIERS)))),
    tuple: ({ items }) => items.map(value),
    union: ({ members }) => value(pick(members)),
    list({ item }) {
      const items = several(0, 3, () => (options.from && chance(0.1) ? '' : value(item)));
      return options.from && items.length === 1 && chance(0.5) ? items[0] : orJson(items);
    },
    set: (type) => draws.list(type),
    record: ({ item }) => orJson(Object.fromEntries(several(0, 2, () => [pick(['someKey', 'b', 'C']), value(item)]))),
    map: (type) => draws.record(type),
    object: (shape) => orJson(objectOf(shape)),
    class: (shape) => draws.object(shape),
  };
  const value = (type) => draws[type.kind](type);

  function fieldValue({ type, step, nullable }) {
    if (nullable && chance(0.2)) return options.from ? '' : null;
    if (step === 'doubleCast') return String(between(0, 2));
    if (step === 'dateCast') return pick(DAYS).split('-').reverse().join('/');
    if (step === 'jsonCast')
      return JSON.stringify(type.fields ? objectOf(type) : several(0, 3, () => value(type.item)));
    const isSeparated = (step === 'split' || step === 'listCast') && options.from;
    return isSeparated ? several(1, 3, () => between(0, 4)).join(',') : value(type);
  }

  function fill(object, field, shape) {
    const mayLack = field.optional || field.nullable || field.default !== undefined || field.type.kind === 'boolean';
    const key = inputNameOf(field, options);
    if (chance(mayLack || shape.partial ? 0.35 : 0.03)) delete object[key];
    else object[key] = fieldValue(field);
  }

  function objectOf(shape) {
    const object: any = chance(0.06) ? { extra: 'x' } : {};
    for (const field of shape.fields) fill(object, field, shape);
    return object;
  }

  function placesIn(holder) {
    if (typeof holder !== 'object' || holder === null) return [];
    return Object.keys(holder).flatMap((key) => [{ holder, key }, ...placesIn(holder[key])]);
  }

  const input = objectOf(root);
  for (let repairs = 0; repairs < 10; repairs++) {
    const [first] = objections({ root, options, input });
    if (first === undefined) break;
    const field = root.fields.find((each) => inputNameOf(each, options) === first.path[0]);
    if (field) fill(input, field, root);
    else delete input[first.path[0]];
  }

  const copy = structuredClone(input);
  const places = placesIn(copy);
  if (chance(0.3)) fill(copy, pick(root.fields), root);
  else if (places.length > 0 && chance(0.5)) {
    const { holder, key } = pick(places);
    if (!Array.isArray(holder) && chance(0.2)) delete holder[key];
    else holder[key] = chance(0.3) ? pick(WORDS) : structuredClone(pick(options.from ? TEXT_JUNK : JUNK));
  }
  return copy;
}
