import type { Step } from '../engine/plan/step.js';
import type { Literal } from '../kinds/named-values.js';
import { type Tagging, taggingOf } from '../rule-set/discriminator.js';
import { remembering } from '../values/remember.js';
import { Refusal } from '../wire/refusal.js';

/** The member for an object, or the key whose value leads to it. */
export type ObjectChoice = Step | { readonly key: string; readonly cases: readonly [Literal, ObjectChoice][] };

/** Which member a value is, where its sort or its tags alone tell. */
export interface Choices {
  readonly scalars: readonly Step[];
  readonly list: Step | undefined;
  readonly object: ObjectChoice | undefined;
}

function byTags(
  { steps, mode }: Step,
  members: readonly Step[],
  tagging: Tagging | undefined,
): ObjectChoice | undefined {
  if (members.length < 2 || tagging === undefined) return members.length === 1 ? members[0] : undefined;
  const tags = tagging.groups.map(({ tag }) => steps.of(tag, mode));
  if (tags.some(({ transform, cleaners, contents }) => transform || cleaners || contents.is !== 'leaf'))
    return undefined;
  const cases = tagging.groups.flatMap(({ members: nodes, values, next }, index) => {
    const group = members.filter(({ node }) => nodes.includes(node));
    const choice = byTags(members[0] as Step, group, next);
    const isFirstToTake = (value: Literal): boolean =>
      tags.findIndex(({ convert }) => !(convert(value) instanceof Refusal)) === index;
    return choice ? values.filter(isFirstToTake).map((value): [Literal, ObjectChoice] => [value, choice]) : [];
  });
  return { key: tagging.key, cases };
}

/** Undefined where only trying the members can tell. */
export const choicesOf = remembering((union: Step): Choices | undefined => {
  const { members, mode, node } = union;
  const of = (is: string): Step[] => members.filter(({ contents }) => contents.is === is);
  const [scalars, lists, objects, records] = [of('leaf'), of('list'), of('object'), of('dictionary')];
  const hasHolders = scalars.length < members.length;
  const takesObjects = ({ node: { type } }: Step): boolean =>
    type.kind === 'unknown' ||
    (hasHolders && type.kind === 'enum' && type.cases.all.some(({ member }) => typeof member === 'object'));
  if (of('cast').length > 0 || scalars.some(takesObjects) || (hasHolders && mode.form !== 'json')) return undefined;
  if (lists.length > 1 || (records.length > 0 && records.length + objects.length > 1)) return undefined;
  const object = records[0] ?? byTags(union, objects, taggingOf(node));
  return objects.length > 0 && object === undefined ? undefined : { scalars, list: lists[0], object };
});
