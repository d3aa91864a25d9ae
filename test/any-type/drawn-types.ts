const KEYS = ['a', 'b', 'c', 'd', 'kind'];
const LITERALS = ['a', 'b', '', '1', 1, 0, true, false, null];
const SAMPLES = { string: ['', ' ', 'a', '1', ' x '], number: [0, 1, -2.5], boolean: [true, false] };

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

function drawObject(random, depth, keys = KEYS) {
  const fields = keys
    .filter(() => random.chance(0.45))
    .map((key) => {
      if (random.chance(0.05)) return { key, optional: true, type: { is: 'never' } };
      const isTag = key === 'kind' && random.chance(0.8);
      const type = isTag ? { is: 'literal', value: random.pick(LITERALS) } : drawType(random, depth - 1);
      return { key, optional: random.chance(0.3), type };
    });
  return { is: 'object', fields };
}

export function drawUnion(random, depth) {
  const member = () => (random.chance(0.7) ? drawObject(random, depth) : drawType(random, depth - 1));
  return { is: 'union', members: random.several(2, 4, member) };
}

export function drawType(random, depth) {
  const inner = () => drawType(random, depth - 1);
  const scalars = [
    () => ({ is: random.pick(['string', 'number', 'boolean']) }),
    () => ({ is: random.pick(['string', 'number', 'boolean']) }),
    () => ({ is: 'literal', value: random.pick(LITERALS) }),
  ];
  if (depth <= 0 || random.chance(0.3)) return random.pick(scalars)();
  return random.pick([
    () => drawObject(random, depth),
    () => drawUnion(random, depth),
    () => drawUnion(random, depth),
    () => ({ is: 'list', item: random.chance(0.05) ? { is: 'never' } : inner() }),
    () => ({ is: 'record', item: random.chance(0.1) ? { is: random.pick(['never', 'unknown']) } : inner() }),
    () => ({ is: 'tuple', items: random.several(1, 2, inner), rest: random.chance(0.3) ? inner() : undefined }),
    () => {
      const parts = [drawObject(random, depth, ['a', 'b']), drawObject(random, depth, ['c', 'kind'])];
      return { is: 'object', parts, fields: parts.flatMap(({ fields }) => fields) };
    },
  ])();
}

/**
 * With a `mark`, each object type has one more optional key. The compiler refuses a value that shares no key with a type
 * whose keys are all optional, which is a matter of extra keys; and it takes a number for `{}`, which we read as an object.
 */
export function printType(type, mark = '') {
  const print = (inner) => printType(inner, mark);
  if (type.parts) return `(${type.parts.map(print).join(' & ')})`;
  if (type.fields)
    return `{ ${type.fields.map(({ key, optional, type }) => `${key}${optional ? '?' : ''}: ${print(type)}; `).join('')}${mark} }`;
  if (type.members) return `(${type.members.map(print).join(' | ')})`;
  if (type.items) return `[${[...type.items.map(print), ...(type.rest ? [`...${print(type.rest)}[]`] : [])]}]`;
  if (type.item) return type.is === 'list' ? `${print(type.item)}[]` : `Record<string, ${print(type.item)}>`;
  return type.is === 'literal' ? JSON.stringify(type.value) : type.is;
}

export function printValue(value, mark) {
  if (Array.isArray(value)) return `[${value.map((item) => printValue(item, mark))}]`;
  if (!isObject(value)) return JSON.stringify(value);
  return `{ ${Object.entries(value)
    .map(([key, inner]) => `${key}: ${printValue(inner, mark)}; `)
    .join('')}${mark} }`;
}

export const drawAnything = (random) => random.pick([...LITERALS, 2.5, [], {}, ['a'], { a: 1 }]);

/** A value of the type. With `noise`, each part of it may be something else, or of two members at once. */
export function drawValue(random, type, noise) {
  const draw = (inner) => drawValue(random, inner, noise);
  if (random.chance(noise) || type.is === 'unknown') return drawAnything(random);
  if (type.members) {
    const [one, other] = [draw(random.pick(type.members)), draw(random.pick(type.members))];
    return noise > 0 && isObject(one) && isObject(other) && random.chance(0.5) ? { ...other, ...one } : one;
  }
  if (type.fields) {
    const sent = type.fields.filter(
      ({ optional, type }) => !random.chance(type.is === 'never' ? 1 - noise : optional ? 0.4 : noise),
    );
    return Object.fromEntries(sent.map(({ key, type }) => [key, draw(type)]));
  }
  if (type.items) return [...type.items, ...(type.rest ? random.several(0, 2, () => type.rest) : [])].map(draw);
  if (type.item) {
    const items = random.several(0, type.item.is === 'never' && noise === 0 ? 0 : 2, () => draw(type.item));
    return type.is === 'list' ? items : Object.fromEntries(items.map((item) => [random.pick([...KEYS, 'x']), item]));
  }
  return type.is === 'literal' ? type.value : type.is === 'never' ? 1 : random.pick(SAMPLES[type.is]);
}

function merged(left, right) {
  if (typeof left !== 'object' || left === null || right === undefined) return left === undefined ? right : left;
  if (Array.isArray(left)) return left.map((item, index) => merged(item, right[index]));
  return Object.fromEntries(Object.keys({ ...left, ...right }).map((key) => [key, merged(left[key], right[key])]));
}

/** The value with the keys that a fitting member declares. Undefined where it does not fit. */
export function declaredPart(type, value) {
  const whole = (parts) => (Object.values(parts).includes(undefined) ? undefined : parts);
  if (type.members) return type.members.map((member) => declaredPart(member, value)).reduce(merged);
  if (type.is === 'list' || type.is === 'tuple') {
    if (!Array.isArray(value) || value.length < (type.items?.length ?? 0)) return undefined;
    return whole(
      value.map((item, at) => declaredPart(type.items?.[at] ?? type.rest ?? type.item ?? { is: 'never' }, item)),
    );
  }
  if (type.is === 'record' || type.fields) {
    if (!isObject(value)) return undefined;
    const fields = type.fields ?? Object.keys(value).map((key) => ({ key, type: type.item }));
    const sent = fields.filter(({ key, optional }) => key in value || !optional);
    return whole(Object.fromEntries(sent.map(({ key, type }) => [key, declaredPart(type, value[key])])));
  }
  return type.is === 'unknown' || (type.is === 'literal' ? value === type.value : typeof value === type.is)
    ? value
    : undefined;
}
