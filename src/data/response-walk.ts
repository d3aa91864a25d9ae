import { foreignReader } from '../interop/foreign-reader.js';
import { caseOf, type EnumBy } from '../model/enum-cases.js';
import { type Class, classOf, isList } from '../model/field-type.js';
import { mergeLayers } from '../model/merge-layers.js';
import { hasRule, minTupleLength, type RuleNode, type Shape } from '../rule-set/rule-set.js';
import { type WrittenField, writtenFields } from '../rule-set/written-fields.js';
import { type Dictionary, isKeyed, isPlainObject, isThenable, setOwn } from '../wire/objects.js';
import { UploadedFile } from '../wire/uploaded-file.js';
import { Misfit, mismatch } from './misfit.js';
import { defaultToJson, type OutputOptions, toPlain } from './output.js';
import { membersFor, readProperty } from './response-member.js';

/** Entities that refer to each other would otherwise overflow the stack. */
const MAX_DEPTH = 500;

const unwritten = new WeakMap<Class, ReadonlySet<string>>();

function unwrittenKeysOf(target: Class): ReadonlySet<string> {
  let keys = unwritten.get(target);
  if (keys === undefined) {
    const properties = [...mergeLayers(target, foreignReader({})).properties.values()];
    keys = new Set(properties.filter((each) => each.hidden || (each.ignored && !each.exposed)).map(({ name }) => name));
    unwritten.set(target, keys);
  }
  return keys;
}

/** These keep their content out of their properties, so they would be written as `{}`. */
const isHollow = (value: object): boolean =>
  value instanceof Date || value instanceof Map || value instanceof Set || isThenable(value);

/** A class's getters and methods need an object of that class to run on. */
function asInstance({ target, fields, model }: Shape, source: object): object {
  if (source instanceof target) return source;
  const view = Object.create(target.prototype);
  for (const name of [...fields.map((field) => field.model.name), ...(model?.ignored ?? [])]) {
    const isComputed = name in view && !(name in Object.prototype);
    if (!isComputed) setOwn(view, name, readProperty(source, name));
  }
  return view;
}

/** Writes one value through a declared type, whatever the value's own class. It throws a `Misfit`. */
export class ResponseWalk {
  private readonly path: (string | number)[] = [];
  /** What each union made of each object. Without it, a recursive union takes exponential time to refuse one. */
  private tried: Map<RuleNode, Map<unknown, unknown>> | undefined;

  constructor(private readonly options: OutputOptions) {}

  value(node: RuleNode, value: unknown, enums?: EnumBy): unknown {
    const { type, shape } = node;
    if (type.kind === 'unknown') return this.untyped(value);
    if (value === undefined ? node.optional : value === null && hasRule(node, 'nullable')) return value;
    if (node.members) return this.union(node, value, enums);
    if (shape && isKeyed(value) && !isHollow(value)) return this.shape(shape, value, shape.model ? undefined : enums);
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

  private scalar({ type }: RuleNode, value: unknown, enums?: EnumBy): unknown {
    switch (type.kind) {
      case 'string':
        return typeof value === 'string' && type.pattern?.test(value) !== false ? value : undefined;
      case 'number':
        return Number.isFinite(value) ? value : undefined;
      case 'int':
        return Number.isSafeInteger(value) ? value : undefined;
      case 'boolean':
        return typeof value === 'boolean' ? value : undefined;
      case 'bigint':
        return typeof value === 'bigint' ? String(value) : undefined;
      case 'date':
        return value instanceof Date && !Number.isNaN(value.getTime()) ? value.toISOString() : undefined;
      case 'literal':
        return type.values.includes(value as string) ? this.untyped(value) : undefined;
      case 'enum':
        return caseOf(type.cases, value)?.[enums ?? 'value'];
      case 'file':
        return value instanceof UploadedFile ? value.toJSON() : undefined;
      case 'instance':
        return value instanceof type.target ? this.untyped(value) : undefined;
      default:
        return undefined;
    }
  }

  private items({ type, item, items }: RuleNode, value: unknown, enums?: EnumBy): unknown {
    const write = (node: RuleNode | undefined, key: string | number, held: unknown): unknown =>
      this.at(key, () => this.value(node as RuleNode, held, enums));

    if (isList(type.kind)) {
      if (!(type.kind === 'set' ? value instanceof Set : Array.isArray(value))) return undefined;
      const list = [...(value as unknown[])];
      if (items && (list.length < minTupleLength(items) || (!item && list.length > items.length))) return undefined;
      return list.map((held, index) => write(items?.[index] ?? item, index, held) ?? null);
    }
    if (!(type.kind === 'map' ? value instanceof Map : isPlainObject(value))) return undefined;
    const plain: Dictionary = {};
    for (const [key, held] of value instanceof Map ? value : Object.entries(value as object)) {
      if (held !== undefined) setOwn(plain, String(key), write(item, String(key), held));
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
      const enums = field.property.enums ?? outerEnums ?? shape.options.enums;
      const written = this.at(field.property.name, () =>
        this.field(field, field.node ? source : asInstance(shape, source), enums),
      );
      if (written !== undefined) setOwn(plain, field.key, written);
    }
    return plain;
  }

  private field({ property, node, isRequired }: WrittenField, source: object, enums?: EnumBy): unknown {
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

    const hidden = isPlainObject(value) || value instanceof Map ? undefined : unwrittenKeysOf(classOf(value));
    const plain: Dictionary = {};
    for (const [key, held] of value instanceof Map ? value : Object.entries(value)) {
      const written = hidden?.has(key) ? undefined : this.at(String(key), () => this.untyped(held));
      if (written !== undefined) setOwn(plain, String(key), written);
    }
    return plain;
  }
}
