import type { EnumCases } from '../enums/enum-cases.js';
import { acceptedValues, caseOf } from '../enums/enum-cases.js';
import { Refusal, wrongType } from '../wire/refusal.js';
import type { Converter, Reading } from './kind.js';
import { defineKind } from './kind.js';
import type { Literal } from './named-values.js';
import { fromNames, isOneOfTexts, oneOfValues } from './named-values.js';

function reader({ form, trusted, readsText }: Reading, { all, by, tryFrom, takesNumbers }: EnumCases): Converter {
  const members = all
    .filter(({ member }) => form === 'held' || takesNumbers || typeof member === 'object')
    .map(({ member }) => [member as Literal, member] as const);
  // The app may hand back what an instance has written, which can be spelt the other way.
  const spellings = trusted && form !== 'held' ? ([by, by === 'name' ? 'value' : 'name'] as const) : [by];
  const spelt = spellings.flatMap((spelling) => all.map((each) => [each[spelling], each.member] as const));
  const byName = fromNames([...members, ...spelt], readsText);
  if (tryFrom === undefined) return byName;
  const wireTypes = new Set<string>(all.map(({ value }) => typeof value));
  return (value) => {
    const member = byName(value);
    return member instanceof Refusal && wireTypes.has(typeof value) ? (tryFrom(value as string) ?? wrongType) : member;
  };
}

export const enumCase = defineKind<unknown, { readonly cases: EnumCases }>({
  sort: 'name',
  has: (value, { cases }) => caseOf(cases, value) !== undefined,
  reader: (reading, { cases }) => reader(reading, cases),
  rule: ({ cases }) => ['enum', acceptedValues(cases)],
  write: (value, { cases }, enums = 'value') => caseOf(cases, value)?.[enums],
  expected: () => 'a case of the enum',
  revive: (stored, { cases }) => cases.all.find(({ value }) => value === stored)?.member,
  fromKey: (key, { cases }) => cases.all.find(({ member }) => String(member) === key)?.member,
  inputSchema: ({ cases }) => oneOfValues(acceptedValues(cases)),
  outputSchema: ({ cases }, enums = 'value') => oneOfValues(cases.all.map((each) => each[enums])),
  asSent: (variable, { cases: { all, by } }) =>
    isOneOfTexts(
      variable,
      all.flatMap((each) => (each[by] === each.member ? [each.member] : [])),
    ),
  cases: ({ cases }, bind, enums = 'value') =>
    cases.all.map((each) => [`v === ${bind(each.member)}`, bind(each[enums])]),
});
