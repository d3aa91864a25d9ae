import type { EnumBy } from '../enums/enum-cases.js';
import { scalarKind } from '../kinds/kind-of.js';
import { keyText } from '../rule-set/key-text.js';
import { hasRule, minTupleLength, type RuleNode, type Shape } from '../rule-set/rule-set.js';
import {
  enumsOf,
  hasRequiredField,
  isHollow,
  otherEntries,
  type WrittenField,
  writtenFields,
} from '../rule-set/written-fields.js';
import { type Dictionary, isKeyed, isPlainObject, isThenable, setOwn } from '../values/objects.js';
import { Misfit, mismatch } from './misfit.js';
import { defaultToJson, type OutputOptions, toPlain } from './plain.js';
import { asInstance, isHiddenIn, readProperty } from './source.js';
import { membersFor } from './union-member.js';

/** Entities that refer to each other would otherwise overflow the stack. */
const MAX_DEPTH = 500;

const standsFor = (shape: Shape, value: unknown): value is object =>
  isKeyed(value) && !isThenable(value) && (hasRequiredField(shape) || !isHollow(value));

/** Writes one value through a declared type, whatever the value's own class. It throws a `Misfit`. */
export class ResponseWalk {
  private readonly path: (string | number)[] = [];
  /** What each union made of each object. Without it, a recursive union takes exponential time to refuse one. */
  private tried: Map<RuleNode, Map<unknown, unknown>> | undefined;

  constructor(private readonly options: OutputOptions) {}

  value(node: RuleNode | undefined, value: unknown, enums?: EnumBy): unknown {
    if (node === undefined || node.type.kind === 'unknown') return this.untyped(value);
    const { type, shape } = node;
    if (value === undefined ? node.optional : value === null && hasRule(node, 'nullable')) return value;
    if (node.members) return this.union(node, value, enums);
    if (shape && standsFor(shape, value)) return this.shape(shape, value, shape.model ? undefined : enums);
    const written = node.item || node.items ? this.items(node, value, enums) : this.scalar(node, value, enums);
    return written === undefined ? this.refuse(mismatch(type, value)) : written;
  }

  private refuse(problem: string): never {
    throw new Misfit(this.path, problem);
  }

  private at<T>(key: string | number, write: () => T): T {
    if (this.path.push(key) > MAX_DEPTH) this.refuse(`it is more than ${MAX_DEPTH} levels deep, or contains itself`);
    const written = write();
    this.path.pop();
    return written;
  }

  private attempt(node: RuleNode, value: unknown, enums?: EnumBy): unknown {
    const depth = this.path.length;
    try {
      return this.value(node, value, enums);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      this.path.length = depth;
      return error;
    }
  }

  private scalar({ type, wire }: RuleNode, value: unknown, enums?: EnumBy): unknown {
    const kind = scalarKind(type.kind);
    if (!kind?.has(value, type)) return undefined;
    const written = kind.write ? kind.write(value, type, enums) : value;
    return type.kind === 'instance' ? this.value(wire, written, enums) : written;
  }

  private items(node: RuleNode, value: unknown, enums?: EnumBy): unknown {
    const { type, item, items } = node;
    if (type.kind === 'map') return value instanceof Map ? this.entries(node, value, {}, enums) : undefined;
    if (type.kind === 'record')
      return isPlainObject(value) ? this.entries(node, Object.entries(value), {}, enums) : undefined;
    if (!(type.kind === 'set' ? value instanceof Set : Array.isArray(value))) return undefined;
    const list = [...(value as unknown[])];
    if (items && (list.length < minTupleLength(items) || (!item && list.length > items.length))) return undefined;
    return list.map((held, index) => this.at(index, () => this.value(items?.[index] ?? item, held, enums) ?? null));
  }

  private entries(
    node: RuleNode,
    entries: Iterable<[unknown, unknown]>,
    plain: Dictionary,
    enums?: EnumBy,
  ): Dictionary {
    for (const [held, item] of entries) {
      if (item === undefined) continue;
      const key = keyText(node.key, held, enums) ?? this.refuse('one of its keys does not have the type of its keys');
      setOwn(
        plain,
        key,
        this.at(key, () => this.value(node.item, item, enums)),
      );
    }
    return plain;
  }

  private union(node: RuleNode, value: unknown, enums?: EnumBy): unknown {
    this.tried ??= new Map();
    const results = this.tried.get(node) ?? new Map<unknown, unknown>();
    this.tried.set(node, results);
    if (!results.has(value)) results.set(value, this.firstFit(node, value, enums));
    const result = results.get(value);
    if (result instanceof Misfit) throw result;
    return result;
  }

  private firstFit(node: RuleNode, value: unknown, enums?: EnumBy): unknown {
    const here = new Misfit(this.path, mismatch(node.type, value));
    let inside: Misfit | undefined;
    for (const member of membersFor(node, value)) {
      const result = this.attempt(member, value, enums);
      if (!(result instanceof Misfit)) return result;
      if (result.path !== here.path) inside ??= result;
    }
    return inside ?? here;
  }

  private shape(shape: Shape, source: object, outerEnums?: EnumBy): Dictionary {
    const plain: Dictionary = {};
    if (shape.tag) setOwn(plain, shape.tag.key, shape.tag.value);
    for (const field of writtenFields(shape)) {
      const written = this.at(field.property.name, () =>
        this.field(shape, field, source, enumsOf(shape, field, outerEnums)),
      );
      if (written !== undefined) setOwn(plain, field.key, written);
    }
    const { rest } = shape;
    if (rest === undefined) return plain;
    // An index signature for some keys, such as `x-${string}`, leaves the others undeclared.
    const isDeclared = ([key]: [string, unknown]): boolean =>
      !isHiddenIn(source, key) && keyText(rest.key, key) !== undefined;
    return this.entries(rest, otherEntries(shape, source).filter(isDeclared), plain, outerEnums ?? shape.options.enums);
  }

  field(shape: Shape, { property, node, isRequired }: WrittenField, holder: object, enums?: EnumBy): unknown {
    const source = node ? holder : asInstance(shape, holder);
    const member = readProperty(source, property.name);
    const held = !node && typeof member === 'function' ? member.call(source) : member;
    if (held === undefined && node) return isRequired ? this.refuse(mismatch(node.type, held)) : undefined;

    const { transformsOut, cast } = property;
    const value = transformsOut.reduce((current, transform) => transform(current, source), held);
    let written = node && this.value(node, held, enums);
    if (!node || value !== held) {
      // What a transform makes may be of any type. Where it is still of the declared one, that filters it.
      written = node && this.attempt(node, value, enums);
      if (!node || written instanceof Misfit) written = this.untyped(value);
    }
    return cast?.out && value !== null && value !== undefined ? this.untyped(cast.out(value, written)) : written;
  }

  /** As `JSON.stringify` would, but without the fields that a value's own class hides. */
  private untyped(value: unknown): unknown {
    if (typeof value === 'bigint') return String(value);
    if (typeof value !== 'object' || value === null) return typeof value === 'function' ? undefined : value;
    const { toJSON } = value as { toJSON?: unknown };
    if (typeof toJSON === 'function') {
      const own = defaultToJson.has(toJSON) ? toPlain(value, this.options) : toJSON.call(value);
      if (own !== value) return this.at('toJSON()', () => this.untyped(own));
    }
    if (Array.isArray(value) || value instanceof Set)
      return [...value].map((item, index) => this.at(index, () => this.untyped(item) ?? null));
    if (isThenable(value)) this.refuse('it is a promise, which nothing has awaited');

    const plain: Dictionary = {};
    for (const [key, held] of value instanceof Map ? value : Object.entries(value)) {
      const written = isHiddenIn(value, key) ? undefined : this.at(String(key), () => this.untyped(held));
      if (written !== undefined) setOwn(plain, String(key), written);
    }
    return plain;
  }
}
