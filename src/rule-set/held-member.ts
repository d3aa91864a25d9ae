import { scalarKind } from '../kinds/kind-of.js';
import { classOf } from '../model/field-type.js';
import { itemsOf } from '../rules/values.js';
import { getOwn, isPlainObject } from '../values/objects.js';
import { keyText } from './key-text.js';
import { hasRule, isDemanded, type RuleNode, type Shape } from './rule-set.js';

export function hasOuterType({ type, members }: RuleNode, value: unknown): boolean {
  const { kind } = type;
  if (members) return members.some((member) => hasOuterType(member, value));
  if (kind === 'class') return value instanceof type.target;
  if (kind === 'array' || kind === 'tuple') return Array.isArray(value);
  if (kind === 'object' || kind === 'record') return isPlainObject(value);
  if (kind === 'set' || kind === 'map') return value instanceof (kind === 'set' ? Set : Map);
  const scalar = scalarKind(kind);
  return scalar?.resembles?.(value) ?? scalar?.has(value, type) ?? true;
}

type Answers = Map<RuleNode, Map<unknown, number>>;

/** How far a value is from a type: 0 where it fits, and 1 more for each key that only `unknownKeys: 'keep'` allows. */
const NO_FIT = Infinity;

/** Each object is asked about once for each node. Otherwise a recursive union takes exponential time. */
function distance(node: RuleNode | undefined, value: unknown, known: Answers): number {
  if (node === undefined) return NO_FIT;
  if (typeof value !== 'object') return measure(node, value, known);
  const answers = known.get(node) ?? new Map<unknown, number>();
  known.set(node, answers);
  if (!answers.has(value)) answers.set(value, measure(node, value, known));
  return answers.get(value) as number;
}

function sumOf<T>(parts: readonly T[], distanceOf: (part: T, index: number) => number): number {
  return parts.reduce((sum, part, index) => (sum === NO_FIT ? sum : sum + distanceOf(part, index)), 0);
}

function measureObject({ fields, rest, options }: Shape, value: object, known: Answers): number {
  const others = Object.keys(value).filter((key) => !fields.some(({ model }) => model.name === key));
  const ofOthers = sumOf(others, (key) => {
    if (rest === undefined) return options.unknownKeys === 'keep' ? 1 : NO_FIT;
    return keyText(rest.key, key) === undefined ? NO_FIT : distance(rest.item, getOwn(value, key), known);
  });
  if (ofOthers === NO_FIT) return NO_FIT;
  return ofOthers + sumOf(fields, ({ node, model }) => distance(node, getOwn(value, model.name), known));
}

function measure(node: RuleNode, value: unknown, known: Answers): number {
  if (value === undefined) return isDemanded(node) ? NO_FIT : 0;
  if (value === null && hasRule(node, 'nullable')) return 0;
  if (node.members) return nearest(node.members, value, known).distance;
  if (!hasOuterType(node, value)) return NO_FIT;
  if (node.type.kind === 'object') return measureObject(node.shape as Shape, value as object, known);
  const keys = node.key && (value instanceof Map ? [...value.keys()] : Object.keys(value as object));
  if (keys?.some((key) => keyText(node.key, key) === undefined)) return NO_FIT;
  const items = node.item || node.items ? (itemsOf(value) ?? []) : [];
  if (node.items?.some((item, index) => !item.optional && index >= items.length)) return NO_FIT;
  return sumOf(items, (item, index) => distance(node.items?.[index] ?? node.item, item, known));
}

function nearest(
  members: readonly RuleNode[],
  value: unknown,
  known: Answers,
): { member?: RuleNode; distance: number } {
  let best: ReturnType<typeof nearest> = { distance: NO_FIT };
  for (const member of members) {
    const own = best.distance === 0 ? NO_FIT : distance(member, value, known);
    if (own < best.distance) best = { member, distance: own };
  }
  return best;
}

/** The member of a union that a hydrated value belongs to, with nothing converted. */
export function heldMember(members: readonly RuleNode[], value: unknown): RuleNode | undefined {
  const candidates = members.filter((member) => hasOuterType(member, value));
  if (candidates.length < 2) return candidates[0];
  const ownClass = candidates.find(({ type }) => type.kind === 'class' && type.target === classOf(value as object));
  return ownClass ?? nearest(candidates, value, new Map()).member;
}

export const hasType = (node: RuleNode, value: unknown): boolean => distance(node, value, new Map()) < NO_FIT;
