// Draws the description of a class as plain data, with every kind of type and every way to declare a field. Unlike the
// classes of ../drawn, these have no model of what is valid, and a few are mistakes that the library refuses.
import { SCALARS } from './scalars';

const COMMON = ['string', 'string', 'int', 'number', 'boolean', 'date', 'bigint'];
const NAMES = Object.keys(SCALARS);
const COLLECTION_RULES = ['min:1', 'max:2', 'size:2', 'between:1,2', 'required', 'filled'];
const ANY_RULES = [
  'own',
  'ownObject',
  'sometimes',
  'nullable',
  'prohibited',
  'exclude',
  'confirmed',
  'max:3',
  'in:2,ab',
  'string',
];
const KEY_RULES = ['required_array_keys:b', 'in_array_keys:b,7,1', 'array:b,C,2'];
const COMPARISONS = {
  date: ['after:#', 'before_or_equal:#', 'date_equals:#'],
  ...Object.fromEntries(
    ['string', 'int', 'number', 'bigint', 'decimal', 'file'].map((kind) => [kind, ['gt:#', 'lte:#', 'gte:#']]),
  ),
};
const LINKS = [
  ...['same:#', 'different:#', 'in_array:#.*', 'prohibits:#'],
  ...['required_with:#', 'required_without:#', 'exclude_with:#', 'required_if_accepted:#'],
  ...['required_if:#,2,a,true,red', 'exclude_if:#,2,ab,draft', 'prohibited_unless:#,1,card,false,Hearts'],
];

/** How a field is converted, by the kinds that each way suits. `any` suits all. */
const STEPS = {
  string: ['trim', 'clean', 'upperCast', 'lowerTransform', 'reverseCast', 'classCast', 'typeString'],
  int: ['clean', 'hexCast', 'typeNumber', 'doubleOut'],
  number: ['clean', 'typeNumber', 'doubleOut'],
  bigint: ['clean', 'doubleOut'],
  boolean: ['typeBoolean'],
  date: ['dayCast', 'timeCast', 'clean', 'typeDate', 'epochCast'],
  decimal: ['amountCast', 'amountCast'],
  list: ['amountCast', 'split', 'collectionCast', 'separatedCast', 'jsonCast', 'cleanEach'],
  set: ['split', 'cleanEach'],
  class: ['jsonCast'],
  object: ['jsonCast'],
  record: ['jsonCast'],
  any: ['sameCast', 'plainOut', 'heldOut', 'wrapOut', 'sameTransform', 'wrapTransform', 'copyTransform'],
};

const CLASS_OPTIONS = {
  naming: ['snake_case', 'kebab-case', 'PascalCase'],
  enums: ['name', 'value'],
  unknownKeys: ['reject', 'keep'],
  absent: ['refuse'],
  blanks: ['keep'],
  coerce: [true],
  trim: [true, true, { except: ['aKey'] }],
  immutable: [true],
};
const ROUTE_OPTIONS = {
  ...CLASS_OPTIONS,
  groups: [['admin'], ['user']],
  timeZone: ['Europe/Oslo', 'America/New_York'],
  maxDepth: [3],
  maxItems: [2],
  maxErrors: [1, 2],
};

export const isScalar = ({ kind }) => kind in SCALARS;

/** A class's fields with those that it inherits, and without those that a derivation leaves out. */
export function fieldsOf({ parent, fields, derived }: any) {
  const inherited = parent ? fieldsOf(parent).filter(({ name }) => !fields.some((own) => own.name === name)) : [];
  const all = [...inherited.map((field) => ({ ...field, owner: parent })), ...fields];
  return derived?.key ? all.filter(({ name }) => (name === derived.key) === (derived.by === 'PickOf')) : all;
}

export function drawClass({ between, chance, pick, several }) {
  let count = 0;
  let isAsync = false;
  const letters = () => (count++).toString(26).replace(/./g, (digit) => String.fromCharCode(97 + parseInt(digit, 26)));
  // Classes without extras matter as much: only they take the generated paths all the way.
  const richness = pick([0, 0.4, 1, 1, 1.6]);
  const extra = (share) => chance(share * richness);
  const some = (table, share) =>
    Object.fromEntries(Object.keys(table).flatMap((name) => (chance(share) ? [[name, pick(table[name])]] : [])));

  const scalar = () => ({ kind: pick(chance(0.45) ? COMMON : NAMES) });

  function key(kind) {
    const fitting = NAMES.filter((name) => [true, kind].includes(SCALARS[name].isKey));
    const one = () => ({ kind: pick(chance(0.01) ? NAMES : fitting) });
    if (kind === 'map' && chance(0.1)) return { kind: 'defined', name: `Box_${letters()}`, wire: one() };
    return chance(0.1) ? { kind: 'union', members: [one(), one()] } : one();
  }

  function tagged(depth) {
    const tag = `${letters()}Tag`;
    const values = pick([
      ['one', 'two', 'three'],
      [1, 2, 3],
      [true, false],
      ['Draft', 'Live'].map((name) => ({ name })),
    ]);
    const members = values.slice(0, between(2, 3)).map((value) => {
      const member = shape(depth);
      delete member.derived;
      const type = value.name
        ? { kind: 'tag', value: value.name.toLowerCase(), case: value.name }
        : { kind: 'tag', value };
      member.fields.unshift({ name: tag, type });
      return member;
    });
    return { kind: 'union', members: chance(0.15) ? [...members, scalar()] : members };
  }

  /** A field whose class is chosen by class-transformer's discriminator, which is no field of the members. */
  function discriminated(depth) {
    const members = several(2, 3, () => classShape(depth, between(1, 2), false));
    const type = { kind: 'union', members, discriminator: { key: 'sort', isKept: chance(0.5) } };
    return { name: `${letters()}Key`, type, isImplied: true, optional: chance(0.3) };
  }

  function untagged(depth) {
    const shared = bareField(0);
    const members = several(2, 3, () => shape(depth));
    for (const member of members) if (chance(0.5)) member.fields.push(shared);
    return { kind: 'union', members };
  }

  function type(depth): any {
    if (depth <= 0 || chance(0.5)) return scalar();
    const inner = () => type(depth - 1);
    const item = () =>
      chance(0.12) ? { kind: 'nullable', inner: inner() } : chance(0.25) ? shape(depth - 1) : inner();
    const dictionary = (kind) => ({ kind, item: item(), ...(chance(0.5) && { key: key(kind) }) });
    return pick([
      () => ({ kind: 'list', item: item() }),
      () => ({ kind: 'list', item: item() }),
      () => ({ kind: 'set', item: item() }),
      () => dictionary('record'),
      () => dictionary('map'),
      () => ({
        kind: 'tuple',
        items: [...several(1, 2, item), ...(chance(0.25) ? [{ kind: 'optional', inner: scalar() }] : [])],
      }),
      () => ({ kind: 'union', members: several(2, 3, scalar) }),
      () => ({ kind: 'union', members: several(2, 3, () => type(depth)) }),
      () => ({ kind: 'defined', name: `Box_${letters()}`, wire: chance(0.3) ? shape(depth - 1) : inner() }),
      () => shape(depth - 1),
      () => shape(depth - 1),
      () => shape(depth - 1),
      () => tagged(depth - 1),
      () => untagged(depth - 1),
    ])();
  }

  function bareField(depth): any {
    return {
      name: `${letters()}Key`,
      type: type(depth),
      ...(chance(0.3) && { optional: true }),
      ...(chance(0.15) && { nullable: true }),
    };
  }

  function rulesFor(field, siblings) {
    const { kind, item } = field.type;
    const rules: any[] = [];
    const own = SCALARS[kind]?.rules ?? (item && COLLECTION_RULES);
    if (own && chance(0.3)) rules.push({ rule: pick(own) });
    if (item && isScalar(item) && chance(0.25)) rules.push({ rule: pick(SCALARS[item.kind].rules), each: true });
    if (field.type.fields && chance(0.1)) rules.push({ rule: pick(KEY_RULES) });
    if (['record', 'map'].includes(kind) && chance(0.15)) rules.push({ rule: pick(KEY_RULES) });
    if (['list', 'set'].includes(kind) && chance(0.2))
      rules.push({ rule: pick(['distinct', 'distinct:ignore_case', 'contains:2']) });
    if (extra(0.05)) rules.push({ rule: pick(ANY_RULES), ...(chance(0.3) && { message: ':attribute is off.' }) });
    if (extra(0.015)) {
      isAsync = true;
      rules.push({
        rule: pick(isScalar(field.type) ? ['ownAsync', 'exists:rows,id', 'unique:rows,id'] : ['ownAsync']),
      });
    }
    if (siblings.length > 0 && extra(0.12)) {
      const other = pick(siblings);
      const isAlike = isScalar(other.type) && !field.step && !field.hasDefault && chance(0.6);
      if (isAlike) field.type = other.type;
      field.optional = true;
      const compares = isAlike && chance(0.5) && COMPARISONS[other.type.kind];
      const link = { rule: pick(compares || LINKS).replace('#', other.name) };
      return isAlike ? [link] : [...rules, link];
    }
    return rules;
  }

  function classField(depth, siblings) {
    if (depth > 0 && extra(0.03)) return discriminated(depth - 1);
    const field = bareField(depth);
    const { kind } = field.type;
    if (extra(0.2)) field.step = pick(STEPS[kind] && chance(0.7) ? STEPS[kind] : STEPS.any);
    if ((SCALARS[kind]?.held || kind === 'list') && !field.optional && chance(0.12)) field.hasDefault = true;
    if (chance(0.12)) field.hidden = pick(['Hidden', 'Hidden', 'Hidden', 'Exclude']);
    else if (extra(0.03)) field.ignored = pick(['Ignore', 'Exclude']);
    if (chance(0.1)) field.names = pick([{ input: '_in' }, { output: '_out' }, { input: '_x', output: '_x' }]);
    else if (extra(0.06)) field.expose = pick([{}, { name: `${field.name}_as` }, { groups: ['admin'] }]);
    if (chance(0.06)) field.enums = pick(['name', 'value']);
    if (chance(0.03)) field.described = true;
    const rules = rulesFor(field, siblings);
    if (rules.length > 0) field.rules = rules;
    const constraints =
      SCALARS[field.type.kind]?.constraints ?? (kind === 'list' && [['ArrayMaxSize', 2], ['ArrayUnique']]);
    if (constraints && extra(0.12)) {
      field.constraint = { call: pick(constraints), ...(chance(0.2) && { groups: ['admin'] }) };
      if (isScalar(field.type) && chance(0.3)) field.isImplied = true;
    }
    if (kind === 'class' && field.type.kind === kind && extra(0.15)) field.isImplied = true;
    return field;
  }

  function classShape(depth, size, mayInherit = true): any {
    const drawn: any = { kind: 'class', name: `Class_${letters()}`, base: pick(['Data', 'TypedRequest', 'Object']) };
    const fields: any[] = [];
    while (fields.length < size) fields.push(classField(depth, fields));
    if (chance(0.08)) fields.push({ name: `${letters()}Key`, type: pick(SELVES), optional: true });
    if (mayInherit && chance(0.12)) {
      drawn.parent = { ...classShape(depth - 1, between(1, 2), false), base: drawn.base };
      if (chance(0.3)) fields.push({ ...classField(0, []), name: drawn.parent.fields[0].name });
    }
    drawn.fields = fields;
    if (chance(0.2)) drawn.options = some(CLASS_OPTIONS, 0.2);
    if (extra(0.12))
      drawn.getter = { gives: pick(['held', 'wrapped', 'text', 'odd']), of: pick(fields).name, as: pick(GETTERS) };
    if (extra(0.1)) drawn.hook = pick(['prepare', 'after', 'afterAsync', 'messages', 'labels', 'rules']);
    if (drawn.hook === 'afterAsync') isAsync = true;
    if (extra(0.03)) drawn.hasOwnJson = true;
    if (extra(0.02)) drawn.excludesAll = true;
    if (mayInherit && chance(drawn.getter ? 0.02 : 0.1)) {
      const by = pick(fields.length > 1 ? ['PartialOf', 'PickOf', 'OmitOf'] : ['PartialOf']);
      drawn.derived = by === 'PartialOf' ? { by, deep: chance(0.4) } : { by, key: pick(fields).name };
    }
    return drawn;
  }

  function shape(depth): any {
    if (chance(0.65)) return classShape(depth, between(1, 3));
    return { kind: 'object', fields: several(1, 3, () => bareField(depth)), ...(chance(0.2) && { rest: type(depth) }) };
  }

  const root = chance(0.1) ? type(2) : classShape(pick([0, 1, 1, 2, 2]), between(1, 5));
  return { root, options: chance(0.5) ? {} : some(ROUTE_OPTIONS, 0.14), isAsync };
}

const SELVES = [{ kind: 'self' }, { kind: 'list', item: { kind: 'self' } }, { kind: 'map', item: { kind: 'self' } }];
const GETTERS = ['getter', 'getter', 'method', 'renamed', 'grouped'];
