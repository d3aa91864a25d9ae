import { acceptedValues } from '../enums/enum-cases.js';
import type { Literal } from '../kinds/named-values.js';
import { remembering } from '../values/remember.js';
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

/** The one key that tells all of them apart. The stored format depends on when there is one. */
export const discriminatorOf = remembering((union: RuleNode): Discriminator | undefined => {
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
});

/** A key that sorts a union's objects into groups. Within a group, the `next` key may sort them further. */
export interface Tagging {
  readonly key: string;
  readonly property: string;
  /** Its absence is left to the members: it is the same in all of them, or some may go without it. */
  readonly isOptional: boolean;
  readonly groups: readonly {
    readonly members: readonly RuleNode[];
    readonly tag: RuleNode;
    readonly values: readonly Literal[];
    readonly next?: Tagging;
  }[];
}

/** A `loose` tag may be left out, or be null. */
function tagIn({ shape }: RuleNode, key: string, loose: boolean): RuleNode | undefined {
  const { node, model } = shape?.fields.find(({ inputName }) => inputName === key) ?? {};
  if (node === undefined || model?.source || valuesOf(node).length === 0) return undefined;
  const isFixed = !hasRule(node, 'nullable') && (!node.optional || (model?.partial && !model.optional));
  return isFixed || loose ? node : undefined;
}

const valuesOfTag = (tag: RuleNode): readonly Literal[] => [
  ...valuesOf(tag),
  ...(hasRule(tag, 'nullable') ? [null] : []),
];

function sortByTags(members: readonly RuleNode[], used: readonly string[], loose = false): Tagging | undefined {
  for (const { inputName: key, model } of members.length > 1 ? (members[0]?.shape?.fields ?? []) : []) {
    if (used.includes(key) || !members.every((member) => tagIn(member, key, loose))) continue;
    const bySpelling = new Map<string, RuleNode[]>();
    for (const member of members) {
      const values = valuesOfTag(tagIn(member, key, loose) as RuleNode);
      const spelling = JSON.stringify(values.map((value) => `${typeof value} ${value}`).sort());
      bySpelling.set(spelling, [...(bySpelling.get(spelling) ?? []), member]);
    }
    const sorted = [...bySpelling.values()];
    const tags = sorted.map(([first]) => tagIn(first as RuleNode, key, loose) as RuleNode);
    // Text cannot tell 1 from "1".
    const all = tags.flatMap(valuesOfTag).map(String);
    if (new Set(all).size < all.length || (loose && sorted.length === 1)) continue;
    const groups = sorted.map((group, index) => {
      const tag = tags[index] as RuleNode;
      return { members: group, tag, values: valuesOf(tag), next: sortByTags(group, [...used, key]) };
    });
    return {
      key,
      property: model.name,
      isOptional: loose || groups.length === 1 || tags.some(({ optional }) => optional),
      groups,
    };
  }
  return loose ? undefined : sortByTags(members, used, true);
}

export const taggingOf = remembering((union: RuleNode): Tagging | undefined => {
  const members = union.members?.filter(({ shape }) => shape) ?? [];
  const given = members[0]?.shape?.tag && discriminatorOf(union);
  const groups = given?.cases.map(({ member, tag, values }) => ({ members: [member], tag, values }));
  return given && groups ? { ...given, isOptional: false, groups } : sortByTags(members, []);
});
