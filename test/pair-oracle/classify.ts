import { isDeepStrictEqual } from 'node:util';
import { getMetadataStorage } from 'class-validator';
import { asInheritedHere } from '../support/documented-differences';
import { held } from '../support/pair';
import { defaultOf, KINDS, transformOf } from './draw-dto';

// Each rule of the manual changes the question that the pair is asked, or its answer, in one narrow way. A difference is
// explained only if our answer is then exactly the pair's.

const isText = (value) => typeof value === 'string';
const isObject = (value) =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
const toNumber = (value) => (isText(value) && /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : value);

const TYPES = {
  any: { has: () => true },
  string: { has: isText },
  choice: {
    has: (value) => value === 'ab' || value === 'abc',
    read: (value) => (value?.trim?.() === 'ab' ? 'ab' : value),
  },
  number: { has: Number.isFinite, read: toNumber },
  int: { has: Number.isInteger, read: (value) => (Number.isInteger(toNumber(value)) ? toNumber(value) : value) },
  boolean: {
    has: (value) => typeof value === 'boolean',
    read: (value) =>
      typeof value === 'object' ? value : ({ true: true, false: false, 1: true, 0: false }[value] ?? value),
  },
  date: {
    has: (value) => value instanceof Date,
    read: (value) => (isText(value) && /^\d{4}-/.test(value) ? new Date(value) : value),
  },
  item: { has: (value) => isObject(value) && isText(value.name) },
};

const hasType = ({ of, isList }, value) =>
  isList ? Array.isArray(value) && value.every(TYPES[of].has) : TYPES[of].has(value);

const isListByEach = ({ kind, design }) => kind === 'itemWithEach' && design === 'none';
const kindOf = (plan) => (isListByEach(plan) ? KINDS.items : KINDS[plan.kind]);

const recordsOf = (Class, { groups }) =>
  (getMetadataStorage() as any)
    .getTargetValidationMetadatas(Class, '', false, false, groups)
    .filter(({ propertyName }) => propertyName === 'a');

/** What we read in place of what was sent, each with the rule that says so. */
function readingsOf({ plan, place, sent }): [string[], unknown][] {
  const kind = kindOf(plan);
  const { read = (value) => value } = TYPES[kind.of];
  const readings: [string[], unknown][] = [[[], sent]];
  const inQuery = place === 'query';
  const isBlank = inQuery && sent === '';
  if (isBlank) readings.push([['blank'], undefined]);
  if (isBlank && plan.transform === 'split') readings.push([['blank'], []]);
  if (sent === undefined || isBlank) {
    const before = isBlank ? ['blank'] : [];
    if (inQuery && kind.of === 'boolean') readings.push([[...before, 'absent-boolean'], false]);
    if (inQuery && kind.isList) readings.push([[...before, 'absent-list'], []]);
    return readings;
  }
  const converted = (value) => (Array.isArray(value) ? value.map(read) : read(value));
  if (inQuery) readings.push([['text'], converted(kind.isList ? [sent].flat() : sent)]);
  // With `@IsInt` outside the groups, `@Min` still makes it a number.
  if (inQuery && kind.of === 'int' && plan.options.groups) readings.push([['text'], toNumber(sent)]);
  if (inQuery && plan.transform) readings.push([['text'], converted(transformOf(plan)(sent))]);
  if (kind.cast) readings.push([['cast'], converted(sent)]);
  if (kind.of === 'date') readings.push([['date'], converted(sent)]);
  return readings;
}

const REFUSED = { refused: true };

/** What we answer in place of the pair's answer to a value. */
function* answersOf({ plan, others }, records, value, theirs): Generator<[string[], unknown]> {
  yield [[], theirs];
  const kind = kindOf(plan);
  const fallback = held(defaultOf(plan));
  const withField = (a) => {
    const { undeclared, ...declared } = others;
    const keeps = !plan.options.whitelist && !plan.excludesExtraneous;
    return { data: held({ ...(keeps ? others : declared), a }) };
  };
  const isExposed = ['expose', 'rename', 'exposeToAdmin'].includes(plan.exposure) || kind.isUnchecked;
  const isExcluded =
    plan.exposure === 'exclude' ||
    (plan.exposure === 'exposeToAdmin' && !plan.options.groups?.includes('admin')) ||
    (plan.excludesExtraneous && !isExposed);
  if (isExcluded) yield [['excluded'], withField(fallback)];
  if (isExcluded || theirs.data === undefined) return;

  const { a } = theirs.data;
  if (a === undefined && fallback !== undefined) yield [['default'], withField(fallback)];
  const isOn =
    records.some(({ type }) => type !== 'conditionalValidation' && type !== 'whitelistValidation') &&
    records.every(({ type, constraints }) => type !== 'conditionalValidation' || constraints[0]({ ...others, a }, a));
  const isWrong = a !== undefined && !hasType(kind, a);
  if (isWrong && !isOn) yield [['switched-off'], withField(fallback)];
  if (isWrong && (isOn || kind.isUnchecked)) yield [['type'], REFUSED];
  if (a === undefined && isOn && kind.of === 'item') yield [['absent-nested'], REFUSED];
  const isCastOnly =
    kind.cast &&
    value !== undefined &&
    value !== null &&
    !hasType(kind, kind.isList && Array.isArray(value) ? value.map(TYPES[kind.of].read) : TYPES[kind.of].read(value));
  if (isCastOnly)
    yield* [[['cast'], REFUSED], ...(isOn ? [] : [[['cast', 'switched-off'], withField(fallback)]])] as any;
  if (kind.isUnvalidated && isOn && isObject(a) && !(isText(a.name) && a.name.length >= 2) && !plan.options.groups)
    yield [['nested'], REFUSED];
  // Where the pair does not look into an item, it strips nothing from it. No key of an item is in a group.
  const isUnseen =
    kind.of === 'item' && (kind.isUnvalidated || !isOn || !records.some(({ type }) => type === 'nestedValidation'));
  const stripped = (item) =>
    isObject(item) ? { class: 'Item', ...(!plan.options.groups && { name: item.name }) } : item;
  if (isUnseen && plan.options.whitelist && a)
    yield [['nested'], withField(Array.isArray(a) ? a.map(stripped) : stripped(a))];
}

/** Each set of rules that leads from the pair's answer to ours. */
async function* explanationsOf(found, Class, ask): AsyncGenerator<string[]> {
  const { plan, ours } = found;
  const Inherited = asInheritedHere(Class);
  for (const Asked of new Set([Class, Inherited])) {
    const records = recordsOf(Asked, plan.options);
    for (const [reading, value] of readingsOf(found)) {
      const withDefault = value === undefined && plan.hasDefault ? [[['default'], defaultOf(plan)]] : [];
      for (const [filling, asked] of [[[], value], ...withDefault] as [string[], unknown][])
        for (const [answering, answer] of answersOf(found, records, asked, await ask(asked, Asked)))
          if (isDeepStrictEqual(answer, ours))
            yield [
              ...(Asked === Class ? [] : ['inheritance']),
              ...(isListByEach(plan) && !answering.includes('excluded') ? ['each'] : []),
              ...reading,
              ...filling,
              ...answering,
            ];
    }
  }
}

/** The rules that explain a difference, if any do. Two sets can give one answer, and then the `expected` rules go first. */
export async function classify(found, Class, ask, expected: string[] = []): Promise<string[] | undefined> {
  let first: string[] | undefined;
  for await (const rules of explanationsOf(found, Class, ask)) {
    if (rules.every((rule) => expected.includes(rule))) return rules;
    first ??= rules;
  }
  return first;
}
