import { aliasesOf } from '../model/naming.js';
import { remembering } from '../values/remember.js';
import type { RuleNode, Shape } from './rule-set.js';

/** The places of a shape's fields, by each name that a rule may call them. */
export const fieldIndexes = remembering((shape: Shape): ReadonlyMap<string, number> => {
  const fields = shape.fields.map(({ model, inputName }, index) => ({ index, name: model.name, inputName }));
  return new Map([...aliasesOf(fields)].map(([alias, { index }]) => [alias, index]));
});

/** What a key of a path leads to, in any of a union's members. Inside an `unknown` value, every key does. */
export function nodesAt(node: RuleNode, key: string): RuleNode[] {
  const { shape, members, wire, items, item, type } = node;
  if (members || wire) return (members ?? [wire as RuleNode]).flatMap((member) => nodesAt(member, key));
  if (type.kind === 'unknown') return [node];
  if (shape) {
    const index = fieldIndexes(shape).get(key);
    const named = key === '*' ? shape.fields : index === undefined ? [] : shape.fields.slice(index, index + 1);
    return named.length > 0 ? named.map((field) => field.node) : shape.rest ? nodesAt(shape.rest, key) : [];
  }
  const isItem = key === '*' || /^\d+$/.test(key) || type.kind === 'record' || type.kind === 'map';
  return isItem ? [...(items ?? []), ...(item ? [item] : [])] : [];
}

export const nodesAlong = (node: RuleNode, keys: readonly string[]): RuleNode[] =>
  keys.reduce((level, key) => level.flatMap((each) => nodesAt(each, key)), [node]);

/** A path in the names that clients send. What is not declared stays as it is. */
export function inputPath(node: RuleNode, keys: readonly string[]): string {
  let level: RuleNode | undefined = node;
  const names = keys.map((key) => {
    const [next]: RuleNode[] = level ? nodesAt(level, key) : [];
    const isField = next !== level && key !== '*' && next?.owner?.node === next;
    level = next;
    return isField && next?.owner ? next.owner.inputName : key;
  });
  return names.join('.');
}

export const nodeOf = (shape: Shape): RuleNode => ({
  type: { kind: 'object', fields: {} },
  rules: [],
  optional: false,
  shape,
});

export const namesIn = (shape: Shape | undefined): string[] => shape?.fields.map(({ model }) => model.name) ?? [];
