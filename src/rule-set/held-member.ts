import { caseOf } from '../model/enum-cases.js';
import { classOf } from '../model/field-type.js';
import { itemsOf } from '../rules/values.js';
import { getOwn, isPlainObject } from '../wire/objects.js';
import { UploadedFile } from '../wire/uploaded-file.js';
import { hasRule, isDemanded, type RuleNode } from './rule-set.js';

function hasOuterType({ type, members }: RuleNode, value: unknown): boolean {
  switch (type.kind) {
    case 'literal':
      return type.values.includes(value as string);
    case 'enum':
      return caseOf(type.cases, value) !== undefined;
    case 'class':
    case 'instance':
      return value instanceof type.target;
    case 'union':
      return members?.some((member) => hasOuterType(member, value)) ?? false;
    case 'array':
    case 'tuple':
      return Array.isArray(value);
    case 'object':
    case 'record':
      return isPlainObject(value);
    case 'date':
    case 'set':
    case 'map':
    case 'file':
      return value instanceof { date: Date, set: Set, map: Map, file: UploadedFile }[type.kind];
    case 'int':
      return Number.isSafeInteger(value);
    default:
      return type.kind === 'unknown' || typeof value === type.kind;
  }
}

type Answers = Map<RuleNode, Map<unknown, boolean>>;

/** Each object is asked about once for each node. Otherwise a recursive union takes exponential time. */
function holds(node: RuleNode | undefined, value: unknown, known: Answers): boolean {
  if (node === undefined) return false;
  if (typeof value !== 'object') return fits(node, value, known);
  const answers = known.get(node) ?? new Map<unknown, boolean>();
  known.set(node, answers);
  if (!answers.has(value)) answers.set(value, fits(node, value, known));
  return answers.get(value) === true;
}

function fits(node: RuleNode, value: unknown, known: Answers): boolean {
  if (value === undefined) return !isDemanded(node);
  if (value === null && hasRule(node, 'nullable')) return true;
  if (node.members) return node.members.some((member) => holds(member, value, known));
  if (!hasOuterType(node, value)) return false;
  if (node.type.kind === 'object') {
    const fields = node.shape?.fields ?? [];
    const isDeclared = (key: string): boolean => fields.some(({ model }) => model.name === key);
    return (
      Object.keys(value as object).every(isDeclared) &&
      fields.every((field) => holds(field.node, getOwn(value, field.model.name), known))
    );
  }
  const items = node.item || node.items ? (itemsOf(value) ?? []) : [];
  const isLongEnough = node.items?.every((item, index) => item.optional || index < items.length) ?? true;
  return isLongEnough && items.every((item, index) => holds(node.items?.[index] ?? node.item, item, known));
}

/** The member of a union that a hydrated value belongs to, with nothing converted. */
export function heldMember(members: readonly RuleNode[], value: unknown): RuleNode | undefined {
  const candidates = members.filter((member) => hasOuterType(member, value));
  if (candidates.length < 2) return candidates[0];
  const ownClass = candidates.find(({ type }) => type.kind === 'class' && type.target === classOf(value as object));
  const known: Answers = new Map();
  return ownClass ?? candidates.find((member) => holds(member, value, known));
}
