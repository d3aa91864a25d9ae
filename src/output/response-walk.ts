import { classOf } from '../model/field-type.js';
import { hasOuterType } from '../rule-set/held-member.js';
import { keyText } from '../rule-set/key-text.js';
import type { OutputOptions } from '../rule-set/output-root.js';
import type { RuleNode, Shape } from '../rule-set/rule-set.js';
import { minTupleLength } from '../rule-set/rule-set.js';
import type { Enums, WrittenField } from '../rule-set/written-fields.js';
import { hasRequiredField, isHollow, otherEntries } from '../rule-set/written-fields.js';
import type { Dictionary } from '../values/objects.js';
import { isKeyed, isThenable, setOwn } from '../values/objects.js';
import { Misfit, mismatch } from './misfit.js';
import { defaultToJson, toPlain } from './plain.js';
import { isUnloaded, loadedItems, unwrapped } from './relations.js';
import { isHiddenIn, readProperty } from './source.js';
import { membersFor } from './union-member.js';
import { asDeepInstance, asInstance } from './view.js';
import { Walk } from './walk.js';

/** Entities that refer to each other would otherwise overflow the stack. */
const MAX_DEPTH = 500;

/** A reference that is not loaded has only its key, which may be all that the type asks for. */
const lacksFields = (shape: Shape, value: object): boolean =>
  isUnloaded(value) && shape.fields.some(({ model }) => !model.hidden && readProperty(value, model.name) === undefined);

const standsFor = (shape: Shape, value: unknown): value is object =>
  isKeyed(value) && !isThenable(value) && (hasRequiredField(shape) || !isHollow(value)) && !lacksFields(shape, value);

/** Writes one value through a declared type, whatever the value's own class. It throws a `Misfit`. */
export class ResponseWalk extends Walk {
  readonly isChecked = true;
  private readonly path: (string | number)[] = [];
  /** What each union made of each object. Without it, a recursive union takes exponential time to refuse one. */
  private tried: Map<RuleNode, Map<unknown, unknown>> | undefined;

  constructor(private readonly options: OutputOptions) {
    super();
  }

  private refuse(problem: string): never {
    throw new Misfit(this.path, problem);
  }

  protected misfit({ type }: RuleNode, value: unknown): never {
    this.refuse(mismatch(type, value));
  }

  protected override untypedKey(key: unknown, keys: RuleNode | undefined): string {
    return keys ? this.refuse('one of its keys does not have the type of its keys') : String(key);
  }

  private enter(key: string | number): void {
    if (this.path.push(key) > MAX_DEPTH) this.refuse(`it is more than ${MAX_DEPTH} levels deep, or contains itself`);
  }

  protected override inside(key: string | number, node: RuleNode | undefined, value: unknown, enums: Enums): unknown {
    this.enter(key);
    const written = this.value(node, value, enums);
    this.path.pop();
    return typeof key === 'number' ? (written ?? null) : written;
  }

  private attempt(node: RuleNode, value: unknown, enums: Enums): unknown {
    const depth = this.path.length;
    try {
      return this.value(node, value, enums);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      this.path.length = depth;
      return error;
    }
  }

  protected override collection(node: RuleNode | undefined, value: unknown, enums: Enums): object | undefined {
    if (node && !hasOuterType(node, value)) {
      const items = node.type.kind === 'array' || node.type.kind === 'set' ? loadedItems(value) : undefined;
      return items && super.collection(node, items, enums);
    }
    const { length } = value as unknown[];
    if (node?.items && (length < minTupleLength(node.items) || (!node.item && length > node.items.length)))
      return undefined;
    return super.collection(node, value, enums);
  }

  protected union(node: RuleNode, value: unknown, enums: Enums): unknown {
    this.tried ??= new Map();
    const results = this.tried.get(node) ?? new Map<unknown, unknown>();
    this.tried.set(node, results);
    if (!results.has(value)) results.set(value, this.firstFit(node, value, enums));
    const result = results.get(value);
    if (result instanceof Misfit) throw result;
    return result;
  }

  private firstFit(node: RuleNode, value: unknown, enums: Enums): unknown {
    const here = new Misfit(this.path, mismatch(node.type, value));
    let inside: Misfit | undefined;
    for (const member of membersFor(node, value)) {
      const result = this.attempt(member, value, enums);
      if (!(result instanceof Misfit)) return result;
      if (result.path !== here.path) inside ??= result;
    }
    return inside ?? here;
  }

  protected override object(node: RuleNode, given: unknown, enums: Enums): unknown {
    const [shape, value] = [node.shape as Shape, unwrapped(given)];
    if (!standsFor(shape, value)) this.misfit(node, value);
    return this.shape(shape, value, shape.model ? undefined : enums, shape.tag && { [shape.tag.key]: shape.tag.value });
  }

  protected override others(shape: Shape, source: object, plain: Dictionary, enums: Enums): void {
    const { rest } = shape;
    // An index signature for some keys, such as `x-${string}`, leaves the others undeclared.
    const isDeclared = ([key]: [string, unknown]): boolean =>
      !isHiddenIn(source, key) && keyText(rest?.key, key) !== undefined;
    if (rest) this.entries(rest, otherEntries(shape, source).filter(isDeclared), plain, enums);
  }

  override field(shape: Shape, field: WrittenField, source: object, enums: Enums): unknown {
    const { node, property, isRequired } = field;
    this.enter(property.name);
    const holder = property.derived
      ? asDeepInstance(shape, source, this.path)
      : node
        ? source
        : asInstance(shape, source);
    const written = super.field(shape, field, holder, enums);
    if (written === undefined && node && isRequired && readProperty(holder, property.name) === undefined)
      this.misfit(node, undefined);
    this.path.pop();
    return written;
  }

  protected transformed(
    node: RuleNode,
    held: unknown,
    value: unknown,
    enums: Enums,
    freely: (value: unknown) => unknown,
  ): unknown {
    this.value(node, held, enums);
    const written = this.attempt(node, value, enums);
    return written instanceof Misfit ? freely(value) : written;
  }

  /** As `JSON.stringify` would, but without the fields that a value's own class hides. */
  protected untyped(value: unknown): unknown {
    if (typeof value === 'bigint') return String(value);
    if (typeof value !== 'object' || value === null) return typeof value === 'function' ? undefined : value;
    const { toJSON } = value as { toJSON?: unknown };
    if (typeof toJSON === 'function') {
      const shape = defaultToJson.has(toJSON) ? this.nodeOfGiven(value)?.shape : undefined;
      // A subclass's own fields are undeclared here.
      if (shape && shape.target !== classOf(value)) return this.shape(shape, value);
      const own = defaultToJson.has(toJSON) ? toPlain(value, this.options) : toJSON.call(value);
      if (own !== value) return this.inside('toJSON()', undefined, own, undefined);
    }
    if (Array.isArray(value) || value instanceof Set) return this.collection(undefined, value, undefined);
    if (isThenable(value)) this.refuse('it is a promise, which nothing has awaited');
    const plain: Dictionary = {};
    for (const [key, held] of this.shownEntries(value)) {
      const written = this.inside(String(key), undefined, held, undefined);
      if (written !== undefined) setOwn(plain, String(key), written);
    }
    return plain;
  }
}
