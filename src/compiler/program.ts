import { DEFAULT_LIMITS, type Options } from '../model/options.js';
import type { RuleNode } from '../rule-set/rule-set.js';
import { Refusal } from '../wire/refusal.js';
import { Context } from './context.js';
import { type Mode, modeKey } from './mode.js';
import type { Key, Place, Run } from './run.js';
import { Site, walkRule } from './site.js';

/** A generated function. After a failure, what it returns means nothing. */
export type Walk = (input: unknown, run: Run, up: Place | undefined, key: Key | undefined, depth: number) => unknown;

/** The expressions through which generated code reaches one value. */
export interface Slot {
  /** A variable. It starts with what was sent, and ends with what is kept, or undefined. */
  readonly value: string;
  readonly up: string;
  readonly key: string;
  /** The depth that the value has if it is an object or a list. */
  readonly depth: string;
  /** The instance so far, where class-validator's constraints ask for it. */
  readonly object: string;
}

/** A generated function's own parameters. */
export const OWN_SLOT: Slot = { value: 'input', up: 'up', key: 'key', depth: 'depth', object: 'undefined' };

export function callWalk(walk: string, { value, up, key, depth }: Slot): string {
  return `${walk}(${value}, run, ${up}, ${key}, ${depth})`;
}

/** An expression for the place of a slot's value. */
export function placeOf(program: Program, node: RuleNode, slot: Slot, mode: Mode, ofItems: boolean): string {
  const { form } = mode;
  const make = (up: Place | undefined, key: Key | undefined, input: unknown): Place => ({
    up,
    key,
    input,
    node,
    form,
    ofItems,
  });
  return `${program.bind(make)}(${slot.up}, ${slot.key}, ${slot.value})`;
}

export interface Limits {
  readonly maxDepth: number;
  readonly maxItems: number;
  readonly maxErrors: number;
  readonly tooDeep: Site;
  readonly tooMany: Site;
}

export function limitsOf(options: Options): Limits {
  const {
    maxDepth = DEFAULT_LIMITS.maxDepth,
    maxItems = DEFAULT_LIMITS.maxItems,
    maxErrors = DEFAULT_LIMITS.maxErrors,
  } = options;
  const tooDeep = new Site(walkRule('max_depth', { max: maxDepth }));
  return { maxDepth, maxItems, maxErrors, tooDeep, tooMany: new Site(walkRule('max_items', { max: maxItems })) };
}

/** The only way for a name to enter generated code. Everything else is bound. */
export const literal = (text: string): string => JSON.stringify(text);

/** Collects the source of one compiled class, and the values that it refers to. */
export class Program {
  /** Rules that make the whole walk async. */
  readonly asyncSites: Site[] = [];
  private readonly bound = new Map<unknown, string>();
  private readonly functions = new Map<object, Map<number, string>>();
  private readonly sources: string[] = [];
  private names = 0;

  constructor(readonly limits: Limits) {}

  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  bind(value: unknown): string {
    let name = this.bound.get(value);
    if (name === undefined) {
      name = this.name('b');
      this.bound.set(value, name);
    }
    return name;
  }

  /** A constant that may name generated functions. */
  constant(expression: string): string {
    const name = this.name('k');
    this.sources.push(`const ${name} = ${expression};`);
    return name;
  }

  /** The name of the `Walk` for `subject`, whose body is written once. It is named first, so that it can call itself. */
  walk(subject: object, mode: Mode, body: () => string): string {
    const byMode = this.functions.get(subject) ?? new Map<number, string>();
    this.functions.set(subject, byMode);
    let name = byMode.get(modeKey(mode));
    if (name === undefined) {
      name = this.name('walk');
      byMode.set(modeKey(mode), name);
      this.sources.push(`const ${name} = (input, run, up, key, depth) => {\n${body()}\n};`);
    }
    return name;
  }

  fail(site: Site, slot: Slot, outcome = 'false'): string {
    return `run.fail(${this.bind(site)}, ${outcome}, ${slot.up}, ${slot.key}, ${slot.value}, ${slot.object})`;
  }

  /** Whether the answer has all the errors that it can hold. */
  get isFull(): string {
    return `run.count > ${Number(this.limits.maxErrors)}`;
  }

  build(entry: string): Walk {
    // Constants, unlike parameters, let the optimiser inline the checks that they hold.
    const bindings = [...this.bound.values()].map((name, index) => `${name} = bound[${index}]`);
    const source = `'use strict';\nconst ${['{ Refusal, Context } = runtime', ...bindings].join(', ')};\n${this.sources.join('\n')}\nreturn ${entry};`;
    return new Function('runtime', 'bound', source)({ Refusal, Context }, [...this.bound.keys()]);
  }
}
