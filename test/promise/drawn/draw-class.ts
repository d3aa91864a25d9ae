// Draws the description of a class, as plain data. A rule names only fields that were drawn before its own, so no two
// fields wait for each other. `reversed` declares them in the opposite order.

/** Few values, so that conditions hold and fields are equal often. */
export const WORDS = ['card', 'cash', 'ab', 'x1', 'a@b.co'];
export const DAYS = ['2024-01-02', '2024-02-01', '2024-03-04'];
export const TIERS = { Free: 0, Pro: 1 };

const SCALARS = ['string', 'string', 'string', 'int', 'int', 'number', 'boolean', 'boolean', 'date', 'bigint'];
const COMPARABLE = { string: WORDS.slice(0, 3), int: [1, 2, 3], boolean: [true, false], literal: ['a', 'b'] };
const DEFAULTS = { string: 'card', int: 2, number: 1.5, boolean: true, literal: 'a' };

const OWN_RULES = {
  string: [['min', 3], ['max', 4], ['in', 'card', 'ab', 'x1'], ['not_in', 'cash'], ['alpha'], ['email'], ['no_b']],
  int: [
    ['min', 2],
    ['max', 3],
    ['between', 1, 3],
    ['not_in', 2],
    ['multiple_of', 2],
    ['gt', 0],
  ],
  number: [
    ['min', 1],
    ['lt', 3],
  ],
  bigint: [['max', 3]],
  boolean: [['accepted']],
  date: [
    ['after', DAYS[0]],
    ['before', DAYS[2]],
  ],
  list: [['min', 1], ['min', 2], ['max', 2], ['required']],
  set: [
    ['min', 2],
    ['max', 2],
  ],
  record: [
    ['min', 1],
    ['max', 1],
  ],
};
const CONSTRAINTS = {
  string: [['IsString'], ['MinLength', 3], ['MaxLength', 4], ['IsIn', ['card', 'ab']], ['IsEmail']],
  int: [['IsInt'], ['Min', 2], ['Max', 3]],
  list: [
    ['ArrayMinSize', 1],
    ['ArrayMaxSize', 2],
  ],
};
const STEPS = {
  string: ['trim', 'clean', 'transform', 'upperCast'],
  int: ['doubleCast'],
  date: ['dateCast'],
  object: ['jsonCast'],
  class: ['jsonCast'],
};
const ON_VALUE = ['required', 'present', 'missing', 'prohibited', 'exclude'].flatMap((rule) => [
  `${rule}_if`,
  `${rule}_unless`,
]);
const ON_PRESENCE = [
  'required_with',
  'required_without',
  'present_with',
  'missing_with',
  'exclude_with',
  'exclude_without',
];
const OPTIONS = {
  naming: ['snake_case', 'kebab-case'],
  unknownKeys: ['reject', 'keep'],
  absent: ['refuse'],
  blanks: ['keep'],
  coerce: [true],
  trim: [true],
};

export const isShape = ({ kind }) => kind === 'class' || kind === 'object';
const isScalar = (type) => !(type.item || type.items || type.fields || type.members || type.kind === 'unknown');

/** `linked` is the share of fields with a rule that names another field. */
export function drawClass({ between, chance, pick, several }, linked = 0.45) {
  let names = 0;
  const newName = () =>
    `${[...(names++).toString(26)].map((digit) => String.fromCharCode(97 + parseInt(digit, 26))).join('')}Key`;

  function scalar() {
    if (chance(0.1)) return { kind: 'literal', values: ['a', 'b'] };
    return chance(0.06) ? { kind: 'enum', by: pick(['name', 'value']) } : { kind: pick(SCALARS) };
  }

  function unionOfShapes(depth, around) {
    const shared = several(0, 2, () => bareField(depth, around));
    const isTagged = chance(0.4);
    const tag = newName();
    let index = 0;
    const members = several(2, 3, () => {
      const member = shape(depth, around, between(0, 2));
      if (member.kind === 'class' && chance(0.6)) for (const field of member.fields) field.optional = true;
      member.fields.unshift(...shared.filter(() => chance(0.8)));
      if (isTagged) member.fields.unshift({ name: tag, type: { kind: 'literal', values: [`t${index++}`] }, rules: [] });
      return member;
    });
    return { kind: 'union', members: chance(0.15) ? [{ kind: 'int' }, ...members] : members, ...(isTagged && { tag }) };
  }

  function type(depth, around, isDeep = false): any {
    if (depth === 0 || chance(0.5)) return scalar();
    const item = () => (isDeep || chance(0.5) ? scalar() : pick([shape, shape, unionOfShapes])(depth - 1, around));
    return pick([
      () => ({ kind: 'list', item: item() }),
      () => ({ kind: 'list', item: { kind: pick(['string', 'int']) } }),
      () => ({ kind: 'set', item: { kind: pick(['string', 'int']) } }),
      () => ({ kind: pick(['record', 'map']), item: item() }),
      () => (chance(0.5) ? { kind: 'unknown' } : { kind: 'tuple', items: [scalar(), scalar()] }),
      () => ({ kind: 'union', members: [{ kind: pick(['int', 'boolean', 'date']) }, { kind: 'string' }] }),
      () => shape(depth - 1, around, between(1, 3), isDeep),
      () => shape(depth - 1, around, between(1, 3), isDeep),
      () => (isDeep ? scalar() : unionOfShapes(depth - 1, around)),
      () => (isDeep ? scalar() : unionOfShapes(depth - 1, around)),
    ])();
  }

  /** All that a key of an inline object can have. */
  function bareField(depth, around, isDeep = false): any {
    const field = { name: newName(), type: type(depth, around, isDeep), rules: [] };
    if (field.type.kind === 'unknown') return field;
    return { ...field, ...(chance(0.35) && { optional: true }), ...(chance(0.15) && { nullable: true }) };
  }

  function addLink(field, other) {
    const { kind } = field.type;
    const isAlike = kind === other.type.kind && !field.step?.endsWith('Cast');
    const values = COMPARABLE[other.type.kind];
    const comparisons = [
      ...(isAlike && ['string', 'int'].includes(kind) ? ['same', 'different'] : []),
      ...(isAlike && kind === 'int' ? ['gt', 'lte'] : []),
      ...(kind === 'date' && other.type.kind === 'date' ? ['after', 'before_or_equal'] : []),
      ...(!field.step && other.type.kind === 'list' && other.type.item.kind === kind && kind in COMPARABLE
        ? ['in_array']
        : []),
    ];
    if (comparisons.length > 0 && chance(0.6)) return field.rules.push({ name: pick(comparisons), other: other.name });
    if (chance(0.1)) return field.rules.push({ name: 'prohibits', other: other.name });
    if (!field.nullable && field.default === undefined && kind !== 'boolean') field.optional = true;
    if (!values || chance(0.3)) return field.rules.push({ name: pick(ON_PRESENCE), other: other.name });
    field.rules.push({ name: pick(ON_VALUE), other: other.name, args: [pick(values)] });
  }

  function addRules(field) {
    const { kind, item } = field.type;
    const add = ([name, ...args], more = {}) => {
      if (!field.rules.some((rule) => rule.name === name)) field.rules.push({ name, args, ...more });
    };
    if (OWN_RULES[kind] && chance(0.5)) add(pick(OWN_RULES[kind]));
    if (OWN_RULES[kind] && chance(0.1)) add(pick(OWN_RULES[kind]));
    if (kind === 'list' && ['string', 'int'].includes(item.kind) && chance(0.2)) add(['distinct']);
    if (item && item.kind !== 'boolean' && OWN_RULES[item.kind] && chance(0.3))
      add(pick(OWN_RULES[item.kind]), { each: true });
    if (CONSTRAINTS[kind] && !field.step?.endsWith('Cast') && (!item || isScalar(item)) && chance(0.2))
      add(pick(CONSTRAINTS[kind]), { foreign: true });
  }

  function classField(depth, around, siblings, isDeep) {
    const field = bareField(depth, [...around, ...siblings], isDeep);
    const { kind, item } = field.type;
    const steps = kind === 'list' && item.kind === 'int' ? ['split', 'listCast', 'jsonCast'] : STEPS[kind];
    if (steps && !isDeep && chance(isShape(field.type) ? 0.1 : 0.35)) field.step = pick(steps);
    if (kind in DEFAULTS && !field.optional && chance(0.15)) field.default = DEFAULTS[kind];
    if (chance(0.1)) field.inputName = `${field.name}-in`;
    addRules(field);

    const inner = siblings.filter((sibling) => isShape(sibling.type) && !sibling.step);
    const paths = inner.flatMap(({ name, type }) =>
      type.fields.map((each) => ({ ...each, name: `${name}.${each.name}` })),
    );
    const others = [...siblings, ...siblings, ...around, ...paths];
    if (others.length > 0 && chance(linked)) addLink(field, pick(others));
    const switches = siblings.filter((sibling) => sibling.type.kind in COMPARABLE);
    if (switches.length > 0 && isScalar(field.type) && chance(linked / 4)) {
      const other = pick(switches);
      field.validateIf = { other: other.name, value: pick(COMPARABLE[other.type.kind]) };
      if (field.default === undefined) field.optional = true;
    }
    return field;
  }

  function shape(
    depth,
    around,
    size = between(1, 3),
    isDeep = false,
    kind = size > 0 && chance(0.7) ? 'class' : 'object',
  ): any {
    const fields: any[] = [];
    while (fields.length < size)
      fields.push(kind === 'class' ? classField(depth, around, fields, isDeep) : bareField(depth, around, isDeep));
    const isPartial = kind === 'class' && !isDeep && chance(0.12);
    return { kind, fields, ...(isPartial && { partial: true }), ...(chance(0.5) && { reversed: true }) };
  }

  const isDeep = chance(0.05);
  const root = { ...shape(2, [], between(1, 5), isDeep, 'class'), ...(isDeep && { partial: 'deep' }) };
  const chosen = Object.entries(OPTIONS).filter(() => chance(0.2));
  return { root, options: Object.fromEntries(chosen.map(([name, values]) => [name, pick(values)])) };
}
