import { hasOuterType } from '../rule-set/held-member.js';
import { nodesFrom, type RuleNode, type Shape } from '../rule-set/rule-set.js';
import { writtenFields } from '../rule-set/written-fields.js';
import { itemsOf } from '../rules/values.js';
import { isKeyed } from '../values/objects.js';
import { remembering } from '../values/remember.js';
import { isKeptBack } from './audience.js';
import { readProperty } from './source.js';
import { membersFor, uncheckedMember } from './union-member.js';

export type Typed = readonly [node: RuleNode | undefined, value: unknown];

/** Finds the objects in a value that a class, an inline object or a definition describes. It calls none of the app's casts or transforms. */
function findShapes([node, value]: Typed, found: Map<object, RuleNode>): void {
  if (node === undefined || typeof value !== 'object' || value === null || found.has(value)) return;
  const { members, shape, item, items } = node;
  if (members) {
    const member = uncheckedMember(node, value) ?? membersFor(node, value).find((each) => each.shape);
    findShapes([member, value], found);
  } else if (shape && isKeyed(value)) {
    found.set(value, node);
    for (const field of shape.fields) findShapes([field.node, readProperty(value, field.model.name)], found);
  } else if (node.wire && hasOuterType(node, value)) found.set(value, node);
  else if (item || items)
    itemsOf(value)?.forEach((each, index) => void findShapes([items?.[index] ?? item, each], found));
}

/** Whether a part of the type lets any value out. */
export const holdsUnknown = remembering((root: RuleNode): boolean =>
  nodesFrom(root).some(({ type }) => type.kind === 'unknown'),
);

const keysOf = remembering((shape: Shape) => {
  const shown = writtenFields(shape).filter(({ property }) => !property.hidden);
  const hidden = [...shape.fields.flatMap(({ model }) => (model.hidden ? model.name : [])), ...(shape.ignored ?? [])];
  const declared = new Set([...shown.flatMap(({ key, property }) => [key, property.name]), shape.tag?.key]);
  const conditional = new Map(
    writtenFields(shape).flatMap(({ key, property }) =>
      property.hidden ? [key, property.name].map((each) => [each, property] as const) : [],
    ),
  );
  return { declared, conditional, hidden: new Set(hidden.filter((key) => !declared.has(key))) };
});

/**
 * What a cast's `out`, a transform or a getter gives may be of any form, and hold the rows that the function was given, or
 * copies of them. This knows which of their keys the declared types keep back. A key that the function adds is its own word.
 */
export class Withheld {
  private readonly originals = new Map<object, RuleNode>();
  private readonly copies = new Map<object, RuleNode>();
  private readonly carried = new Map<Shape, Map<string, Set<unknown>>>();
  /** By a key that is kept back and its value: the lists of keys of the originals that have it. */
  private keptBack: Map<string, Map<unknown, Map<string, string[]>>> | undefined;

  /** `result` is taken for a copy wherever it has an object in the place of one. */
  constructor(
    given: readonly Typed[],
    result: Typed,
    private readonly keepsKeys: (shape: Shape) => boolean,
  ) {
    for (const each of given) findShapes(each, this.originals);
    findShapes(result, this.copies);
  }

  nodeOf(object: object): RuleNode | undefined {
    return this.originals.get(object);
  }

  has(object: object, key: string, value: unknown): boolean {
    const shape = (this.originals.get(object) ?? this.copies.get(object))?.shape;
    if (shape === undefined) return this.isSpread(object, key, value);
    const { declared, conditional, hidden } = keysOf(shape);
    const property = conditional.get(key);
    if (property) return isKeptBack(property);
    if (hidden.has(key)) return true;
    if (declared.has(key) || this.keepsKeys(shape)) return false;
    const values = this.originals.has(object) ? undefined : this.valuesIn(shape).get(key);
    return this.originals.has(object) || (values !== undefined && (values.has(value) || typeof value === 'object'));
  }

  /** A copy may stand anywhere. It is known by having all of an original's keys, and its value for this one. */
  private isSpread(object: object, key: string, value: unknown): boolean {
    this.keptBack ??= this.findKeptBack();
    const keyLists = this.keptBack.get(key)?.get(value)?.values() ?? [];
    return [...keyLists].some((keys) => keys.every((each) => Object.hasOwn(object, each)));
  }

  private findKeptBack(): NonNullable<Withheld['keptBack']> {
    const found: Withheld['keptBack'] = new Map();
    for (const [original, { shape }] of this.originals) {
      const keys = Object.keys(original);
      for (const [key, value] of shape ? Object.entries(original) : []) {
        if (!this.has(original, key, value)) continue;
        const byValue = found.get(key) ?? new Map();
        found.set(key, byValue.set(value, (byValue.get(value) ?? new Map()).set(JSON.stringify(keys), keys)));
      }
    }
    return found;
  }

  /** By key, the values that the originals of a shape have. */
  private valuesIn(shape: Shape): Map<string, Set<unknown>> {
    let byKey = this.carried.get(shape);
    if (byKey) return byKey;
    byKey = new Map();
    for (const [original, own] of this.originals)
      for (const [key, value] of own.shape === shape ? Object.entries(original) : [])
        byKey.set(key, (byKey.get(key) ?? new Set()).add(value));
    this.carried.set(shape, byKey);
    return byKey;
  }
}
