import { literal, Program } from '../compiler/program.js';
import type { Case } from '../kinds/kind.js';
import { scalarKind } from '../kinds/kind-of.js';
import { discriminatorOf } from '../rule-set/discriminator.js';
import { hasRule, membersOf, type RuleNode, type Shape } from '../rule-set/rule-set.js';
import type { Enums, WrittenField } from '../rule-set/written-fields.js';
import {
  enumsOf,
  hasOtherKeys,
  hasRequiredField,
  heldTags,
  isHollow,
  writtenFields,
} from '../rule-set/written-fields.js';

/** One way of writing values, in ordinary code. A generated writer leaves to it all that it is not sure of. */
export interface OutputMeaning {
  /** A response is written by its declared type. `toPlain` goes by each instance's own class and own properties. */
  readonly isChecked: boolean;
  /** What writes an instance by its own class, where it has this `toJSON`. */
  instanceWriter?(toJSON: unknown): ((instance: object) => unknown) | undefined;
  value(node: RuleNode | undefined, value: unknown, enums: Enums): unknown;
  field(shape: Shape, field: WrittenField, source: object, enums: Enums): unknown;
}

/** Below this, the meaning finds a value that contains itself. */
const IS_SHALLOW = 'depth < 32';

const choose = (cases: readonly Case[], otherwise: string): string =>
  `(${cases.map(([test, written]) => `${test} ? ${written} : `).join('')}${otherwise})`;

const isSimple = (shape: Shape): boolean =>
  !shape.tag && !hasOtherKeys(shape) && writtenFields(shape).every(({ key }) => key !== '__proto__');

/** Generates writers for one meaning of output. Each is undefined where code generation is forbidden. */
export class WriterProgram extends Program {
  /** One inline object may be written by value in one field, and by name in another. */
  private readonly variants = new Map<object, Record<string, object>>();

  constructor(private readonly meaning: OutputMeaning) {
    super();
  }

  forValue(node: RuleNode, enums: Enums): ((value: unknown) => unknown) | undefined {
    return this.build(`(v, depth = 0) => ${this.value(node, enums)}`);
  }

  /** For instances of exactly the shape's class. */
  forInstance<Plain>(shape: Shape): ((instance: object) => Plain) | undefined {
    return isSimple(shape) ? this.build(`(v) => ${this.shape(shape, undefined)}(v, 0)`) : undefined;
  }

  private function(subject: object, enums: Enums, body: () => string): string {
    const variants = this.variants.get(subject) ?? { name: {}, value: {}, unset: {} };
    this.variants.set(subject, variants);
    return this.declare(variants[enums ?? 'unset'] as object, 'source, depth', () => `let v;\n${body()}`);
  }

  private value(node: RuleNode | undefined, enums: Enums, cases = node ? this.cases(node, enums) : []): string {
    return choose(cases, `${this.bind(this.meaning)}.value(${this.bind(node)}, v, ${this.bind(enums)})`);
  }

  private cases(node: RuleNode, enums: Enums): Case[] {
    const { property = '', cases = [] } = (this.meaning.isChecked && discriminatorOf(node)) || {};
    const tagged = cases.flatMap(({ member, tag }) => {
      const isTag = heldTags(tag).map((held) => `v[${literal(property)}] === ${this.bind(held)}`);
      return this.structure(member, enums).map(
        ([test, written]): Case => [`${test} && (${isTag.join('||')})`, written],
      );
    });
    const scalars = membersOf(node).flatMap(
      ({ type }) => scalarKind(type.kind)?.cases?.(type, (value) => this.bind(value), enums) ?? [],
    );
    const all = [...tagged, ...scalars, ...this.structure(node, enums)];
    return hasRule(node, 'nullable') && all.length > 0 ? [['v === null', 'null'], ...all] : all;
  }

  private structure(node: RuleNode, enums: Enums): Case[] {
    const { type, item, shape } = node;
    const { isChecked } = this.meaning;
    if (type.kind === 'array') {
      const each = (): string => `v = out[i]; out[i] = ${this.value(item, enums)}${isChecked ? ' ?? null' : ''};`;
      const list = this.function(
        node,
        enums,
        () => `const out = [...source]; for (let i = 0; i < out.length; i++) { ${each()} } return out;`,
      );
      return [[`Array.isArray(v) && v.toJSON === undefined && ${IS_SHALLOW}`, `${list}(v, depth + 1)`]];
    }
    if (!shape || !isSimple(shape)) return [];
    if (shape.model && !isChecked) {
      const { toJSON } = shape.target.prototype;
      const write = this.meaning.instanceWriter?.(toJSON);
      const test = `v instanceof ${this.bind(shape.target)} && v.toJSON === ${this.bind(toJSON)}`;
      return write ? [[test, `${this.bind(write)}(v)`]] : [];
    }
    const isOrdinary = isChecked
      ? `!Array.isArray(v) && v.then === undefined && v.isInitialized === undefined${hasRequiredField(shape) ? '' : ` && !${this.bind(isHollow)}(v)`}`
      : 'v.toJSON === undefined && Object.getPrototypeOf(v) === Object.prototype';
    const write = this.shape(shape, shape.model ? undefined : enums);
    return [[`typeof v === 'object' && v !== null && ${isOrdinary} && ${IS_SHALLOW}`, `${write}(v, depth + 1)`]];
  }

  private shape(shape: Shape, outer: Enums): string {
    const fields = writtenFields(shape);
    const each = (code: (field: WrittenField, name: string) => string): string =>
      fields.map((field, index) => code(field, `w${index}`)).join('\n');
    // A literal is made in one step, with room for all its keys.
    const body =
      (): string => `${each((field, w) => `const ${w} = ${this.field(shape, field, enumsOf(shape, field, outer))};`)}
      if (${each((_, w) => `${w} !== undefined &&`)} true) return { ${each(({ key }, w) => `${literal(key)}: ${w},`)} };
      const out = {};
      ${each(({ key }, w) => `if (${w} !== undefined) out[${literal(key)}] = ${w};`)}
      return out;`;
    return this.function(shape, outer, body);
  }

  private field(shape: Shape, field: WrittenField, enums: Enums): string {
    const { node, isRequired, property } = field;
    const { name, cast, transformsOut } = property;
    const otherwise = `${this.bind(this.meaning)}.field(${[shape, field].map((each) => this.bind(each))}, source, ${this.bind(enums)})`;
    const isInherited = name in (shape.model && !this.meaning.isChecked ? shape.target : Object).prototype;
    // What a cast gives may hold the objects that it got.
    const isGiven = transformsOut.length > 0 || (cast?.out && node && !scalarKind(node.type.kind));
    const cases =
      node && !isInherited && !isGiven && !property.derived && !property.hidden ? this.cases(node, enums) : [];
    if (cases.length === 0) return otherwise;
    const result = this.value(undefined, enums, [["typeof v === 'string' || typeof v === 'number'", 'v']]);
    const cased = cases.map(
      ([test, written]): Case => [
        test,
        cast?.out ? `(v === null ? v : (v = ${this.bind(cast)}.out(v, ${written}), ${result}))` : written,
      ],
    );
    return `(v = source[${literal(name)}], ${choose(isRequired ? cased : [['v === undefined', 'v'], ...cased], otherwise)})`;
  }
}
