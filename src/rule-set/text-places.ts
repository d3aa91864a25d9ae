import { isDictionary, isList, isStructure } from '../model/field-type.js';
import { awaitedKeys, isInBody, type RuleNode, type Shape, type ShapeField } from './rule-set.js';

const INDEX = /^\d+$/;

/** What the keys of a query or a form can mean at one place in a type. A union gives a place several nodes. */
export class TextPlace {
  /** Whether a value here can have keys or items. */
  readonly isStructure: boolean;
  /** Every key is declared, as in a record. */
  readonly takesAnyKey: boolean;
  readonly isUnknown: boolean;
  readonly isList: boolean;
  /** The nodes of each declared name. */
  readonly fields: Map<string, RuleNode[]> = new Map();
  private readonly items: RuleNode[] = [];
  private readonly values: RuleNode[] = [];

  constructor(nodes: readonly RuleNode[], fields: readonly ShapeField[] = []) {
    this.declare(fields);
    const all = new Set(nodes);
    for (const { members = [], wire } of all) for (const inner of wire ? [wire] : members) all.add(inner);
    const kinds = [...all].map(({ type }) => type.kind);
    this.isUnknown = kinds.includes('unknown');
    this.isList = kinds.some(isList);
    this.isStructure = this.isUnknown || fields.length > 0 || kinds.some(isStructure);

    for (const node of all) {
      const { type, shape, item, items = [] } = node;
      const value = type.kind === 'unknown' ? node : isDictionary(type.kind) ? item : shape?.rest?.item;
      if (value) this.values.push(value);
      if (isList(type.kind)) this.items.push(...items, ...(item ? [item] : []));
      if (shape) this.declare(shape.fields.filter(isInBody), shape.tag);
    }
    this.takesAnyKey = this.values.length > 0;
    // Text makes a list of one object, so its keys can stand where an index would.
    for (const { shape } of this.items.flatMap((item) => item.members ?? item))
      if (shape) this.declare(shape.fields.filter(isInBody), shape.tag);
  }

  private declare(inputs: readonly ShapeField[], tag?: Shape['tag']): void {
    for (const { inputName, node } of inputs) this.fields.set(inputName, [...(this.fields.get(inputName) ?? []), node]);
    for (const key of [...awaitedKeys(inputs), ...(tag ? [tag.key] : [])])
      if (!this.fields.has(key)) this.fields.set(key, []);
  }

  /** The place of a value under a key that no field has. */
  get anyKey(): TextPlace {
    return placeOf(this.values);
  }

  at(key: string): TextPlace {
    const declared = this.fields.get(key);
    if (declared) return placeOf(declared);
    return this.isList && INDEX.test(key) ? placeOf([...this.items, ...this.values]) : this.anyKey;
  }

  /** The longest declared name that the key goes on from with a dot, of those that can have keys. */
  headOf(key: string): string | undefined {
    let head: string | undefined;
    for (const name of this.fields.keys()) {
      const isLonger = key[name.length] === '.' && name.length > (head?.length ?? 0);
      if (isLonger && key.startsWith(name) && this.at(name).isStructure) head = name;
    }
    return head;
  }
}

interface Known {
  place?: TextPlace;
  readonly longer: WeakMap<RuleNode, Known>;
}

const known: Known = { longer: new WeakMap() };

export function placeOf(nodes: readonly RuleNode[]): TextPlace {
  const distinct = nodes.length > 1 ? [...new Set(nodes)] : nodes;
  let entry = known;
  for (const node of distinct) {
    if (!entry.longer.has(node)) entry.longer.set(node, { longer: new WeakMap() });
    entry = entry.longer.get(node) as Known;
  }
  entry.place ??= new TextPlace(distinct);
  return entry.place;
}

const inQuery = new WeakMap<Shape, TextPlace>();

/** The query, as the `@FromQuery` fields of a shape read it. */
export function queryPlaceOf(shape: Shape): TextPlace {
  if (!inQuery.has(shape))
    inQuery.set(
      shape,
      new TextPlace(
        [],
        shape.fields.filter(({ model }) => model.source?.from === 'query'),
      ),
    );
  return inQuery.get(shape) as TextPlace;
}
