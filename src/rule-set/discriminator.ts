import { acceptedValues } from '../model/enum-cases.js';
import type { Literal } from '../model/field-type.js';
import { hasRule, type RuleNode, type ShapeField } from './rule-set.js';

/** The key that tells a union's objects apart. */
export interface Discriminator {
  readonly key: string;
  readonly property: string;
  readonly cases: readonly { readonly member: RuleNode; readonly tag: RuleNode; readonly values: readonly Literal[] }[];
}

function valuesOf({ type }: RuleNode): readonly Literal[] {
  return type.kind === 'literal' ? type.values : type.kind === 'enum' ? acceptedValues(type.cases) : [];
}

function byField(members: readonly RuleNode[], { inputName: key, model }: ShapeField): Discriminator | undefined {
  const cases = members.flatMap((member) => {
    const tag = member.shape?.fields.find(({ inputName }) => inputName === key)?.node;
    return tag && !tag.optional && !hasRule(tag, 'nullable') && valuesOf(tag).length > 0
      ? [{ member, tag, values: valuesOf(tag) }]
      : [];
  });
  const all = cases.flatMap(({ values }) => values.map(String));
  return cases.length === members.length && new Set(all).size === all.length
    ? { key, property: model.name, cases }
    : undefined;
}

export function discriminatorOf(union: RuleNode): Discriminator | undefined {
  const members = union.members?.filter(({ shape }) => shape) ?? [];
  const key = members[0]?.shape?.tag?.key;
  if (key === undefined)
    return members.length > 1
      ? members[0]?.shape?.fields.map((field) => byField(members, field)).find(Boolean)
      : undefined;
  const cases = members.map((member) => {
    const values = [member.shape?.tag?.value as Literal];
    return { member, values, tag: { type: { kind: 'literal', values }, rules: [], optional: false } as const };
  });
  return { key, property: key, cases };
}
