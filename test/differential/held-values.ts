// What an app might hold in place of a parsed value. Each function changes the two sides' values in the same way.
import { isPlain } from '../promise/mixed/draw-input';

const ODD_VALUES: ((side) => unknown)[] = [
  ...[undefined, null, '', 'ab', '2', 'red', 'Pro', '2024-01-02', 0, -0, 1, 1.5, 2 ** 53, Number.NaN, true, 5n].map(
    (value) => () => value,
  ),
  () => new Date(0),
  () => new Date(Number.NaN),
  () => new URL('https://e.co'),
  () => [],
  () => [1, undefined, 'a'],
  () => ({}),
  () => ({ some_key: 5n, when: new Date(0), gone: undefined }),
  () => Object.assign(Object.create(null), { k: 1 }),
  () => new Set(['a', 2n]),
  () =>
    new Map<unknown, unknown>([
      [1, 'a'],
      ['k', new Date(0)],
    ]),
  () => {
    const circle: unknown[] = [];
    circle.push({ circle });
    return circle;
  },
  () => () => 1,
  () => Symbol('odd'),
  () => ({ toJSON: () => ({ made: 1 }) }),
  () => Promise.resolve(1),
  () => Buffer.from('ab'),
  ({ kit }) => kit.enums.Status.Draft,
  ({ kit }) => kit.enums.Suit.Hearts,
  ({ kit }) => kit.files[0],
  ({ kit }) => new kit.Amount('2.5'),
  ({ stranger }) => stranger(),
  ({ stranger }) => ({ inner: [stranger()] }),
  ({ stranger }) => stranger('Object'),
];

/** Copies the containers and the instances of drawn classes. `remake` gives the empty object for each of the latter. */
function copy(side, value, remake, places: any[] = []) {
  if (typeof value !== 'object' || value === null) return value;
  const inner = (item) => copy(side, item, remake, places);
  if (value instanceof Set) {
    const set = new Set([...value].map(inner));
    places.push((item) => set.add(item));
    return set;
  }
  if (value instanceof Map) {
    const map = new Map([...value].map(([key, item]) => [key, inner(item)]));
    for (const key of map.keys()) places.push((item) => map.set(key, item));
    places.push((key) => map.set(key, map.values().next().value));
    return map;
  }
  const drawn = side.classes.get(value.constructor);
  if (!drawn && !Array.isArray(value) && !isPlain(value)) return value;
  const made = Array.isArray(value) ? [] : drawn?.kind === 'defined' ? sameClass(value) : remake(value);
  for (const key of Object.keys(value)) {
    Object.defineProperty(made, key, {
      value: inner(value[key]),
      enumerable: true,
      writable: true,
      configurable: true,
    });
    places.push((item) => Reflect.set(made, key, item));
  }
  return made;
}

const sameClass = (value) => Object.create(Object.getPrototypeOf(value));
const withExtras = (object) => Object.assign(object, { extra: 'x', more_keys: { n: 5n } });

function behindGetters(row) {
  if (!isPlain(row)) return row;
  class Entity {}
  for (const key of Object.keys(row)) Object.defineProperty(Entity.prototype, key, { get: () => row[key] });
  return new Entity();
}

function withOddValue(side, data, remake, [place, odd]) {
  const places: any[] = [];
  const made = copy(side, data, remake, places);
  const value = ODD_VALUES[odd % ODD_VALUES.length](side);
  if (places.length === 0) return value;
  places[place % places.length](value);
  return made;
}

export const HELD_VALUES: Record<string, (side, data, numbers) => unknown> = {
  'a row': (side, data) => copy(side, data, () => ({})),
  'a row with more keys': (side, data) => copy(side, data, () => withExtras({})),
  'a row with an odd value': (side, data, numbers) => withOddValue(side, data, () => ({}), numbers),
  'an entity with getters': (side, data) => behindGetters(copy(side, data, () => ({}))),
  'an instance with more keys': (side, data) => copy(side, data, (value) => withExtras(sameClass(value))),
  'an instance with an odd value': (side, data, numbers) => withOddValue(side, data, sameClass, numbers),
  'an instance with another odd value': (side, data, [place, odd]) => withOddValue(side, data, sameClass, [odd, place]),
  'an instance of a subclass': (side, data) =>
    copy(side, data, (value) => (isPlain(value) ? {} : side.subclassInstance(value.constructor))),
};
