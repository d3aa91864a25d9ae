import { t } from '../../model/t.js';
import { isExact, type RuleNode, takesAnyKey } from '../../rule-set/rule-set.js';
import { remembering } from '../../values/remember.js';
import { isDefined, type Step } from './step.js';

type Pair = readonly [own: Step, other: Step];

const ANY: RuleNode = { type: { kind: 'unknown' }, rules: [], optional: true };
const holding = (kind: 'array' | 'record'): RuleNode => ({ ...ANY, type: { kind, item: t.unknown }, item: ANY });

/** How an `unknown` value reads where it declares all its keys. */
export const [ANY_LIST, ANY_RECORD] = [holding('array'), holding('record')];

/** Under `exact`, a member that has `unknown` in a place declares every key there. */
export const declaresAll = ({ node, kind, mode }: Step): boolean =>
  kind === 'unknown' && (node === ANY || isExact(node, mode.form));

/** The steps that read the same value in a step's place. */
function standIns(step: Step): readonly Step[] | undefined {
  const { steps, node, mode, contents } = step;
  if (isDefined(step)) return node.wire ? [steps.of(node.wire, mode)] : [];
  if (contents.is === 'cast') return [step.result];
  return contents.is === 'union' ? step.members : undefined;
}

const itemsOf = ({ steps, node, mode }: Step): Step[] =>
  [...(node.items ?? []), node.item, node.shape?.rest?.item].flatMap((item) => (item ? [steps.of(item, mode)] : []));

const crossed = (own: readonly Step[], other: readonly Step[]): Pair[] =>
  own.flatMap((left) => other.map((right): Pair => [left, right]));

/** The steps for the value at a key, or at any key. */
function stepsAt(step: Step, key: string | undefined): Step[] {
  const { shape } = step;
  if (shape === undefined) return itemsOf(step);
  const fields = key === undefined ? shape.fields : [shape.fields[shape.indexes.get(key) ?? -1] ?? []].flat();
  return [...fields, ...itemsOf(step)];
}

/** The pairs of steps that meet inside a value, or undefined where a key of the value itself may be lost. */
function pairsInside([own, other]: Pair): Pair[] | undefined {
  if (own.contents.is !== 'leaf' && declaresAll(other)) return undefined;
  if (own.contents.is === 'leaf' || other.contents.is === 'leaf' || own.node.type === other.node.type) return [];
  if (own.cleaners || other.cleaners) return undefined;
  if (standIns(own) || standIns(other)) return crossed(standIns(own) ?? [own], standIns(other) ?? [other]);
  const [isOwnList, isOtherList] = [own.contents.is === 'list', other.contents.is === 'list'];
  if (isOwnList || isOtherList)
    return crossed(isOwnList ? itemsOf(own) : [own], isOtherList ? itemsOf(other) : [other]);
  const keys = takesAnyKey(other.node) ? [undefined] : [...(other.shape?.undeclared.declared ?? [])];
  const isDeclared = (key: string | undefined): boolean => own.shape?.undeclared.declared.has(key as string) === true;
  if (!takesAnyKey(own.node) && !keys.every(isDeclared)) return undefined;
  return keys.flatMap((key) => crossed(stepsAt(own, key), stepsAt(other, key)));
}

const answersOf = remembering((_own: Step) => new Map<Step, boolean>());

function search(first: Pair): boolean {
  const pairs = [first];
  const seen = new Map<Step, Set<Step>>();
  for (const pair of pairs) {
    const [own, other] = pair;
    const known = answersOf(own).get(other);
    if (known === false || seen.get(own)?.has(other)) continue;
    seen.set(own, (seen.get(own) ?? new Set<Step>()).add(other));
    const inside = known ? undefined : pairsInside(pair);
    if (inside === undefined) return true;
    pairs.push(...inside);
  }
  for (const [own, other] of pairs) answersOf(own).set(other, false);
  return false;
}

/** False where no input has a key, at any depth, that `own` drops and `other` declares. Then no input need be searched. */
export function mayLoseKeys(own: Step, other: Step): boolean {
  const answers = answersOf(own);
  const answer = answers.get(other);
  return answer ?? (answers.set(other, search([own, other])).get(other) as boolean);
}
