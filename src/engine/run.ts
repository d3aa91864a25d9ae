import type { Request } from 'express';
import type { FieldModel } from '../model/class-model.js';
import type { OptionLayers, Options } from '../model/options.js';
import type { Outcome, WalkContext } from '../model/rule.js';
import type { ShapeField } from '../rule-set/rule-set.js';
import type { Dictionary } from '../values/objects.js';
import { ignoreRejection, isThenable } from '../values/objects.js';
import { Refusal } from '../wire/refusal.js';
import type { AppCalls } from './app-calls.js';
import type { Site } from './plan/site.js';
import type { ShapeStep, Step } from './plan/step.js';

/** What a run knows beyond its input. */
export interface Environment {
  /** The app's, the class's and the route's, merged. */
  readonly options: Options;
  readonly layers: OptionLayers;
  readonly req?: Request;
  readonly readSource?: (field: ShapeField) => unknown;
  /** The server's values, and the records that are found already. */
  readonly handedOver?: ReadonlyMap<ShapeField, unknown>;
  /** Asked only when there is something to say. */
  readonly language?: (more: readonly string[]) => string | undefined;
  /** Narrows the errors, and the async rules, to some paths. */
  readonly only?: (path: string) => boolean;
}

/** A rule at one value. */
export interface Visit {
  readonly site: Site;
  readonly entry: Entry;
  readonly value: unknown;
}

export interface Failure extends Visit {
  /** Whatever the check gave. A rule in plain JavaScript can return anything. */
  readonly outcome: unknown;
  /** In a trial, the rest of the way from the entry to what has failed. */
  readonly below?: string;
}

/**
 * The calls of async rules that are still to be made, in columns, as a megabyte of digits can ask for millions.
 * An item that reads the same again is noted as its list and its index, so that its entry need not be kept.
 */
export class Waiting {
  readonly sites: Site[] = [];
  readonly entries: Entry[] = [];
  readonly indexes: (number | undefined)[] = [];
  readonly values: unknown[] = [];
  /** By call: those that only turned out to be async by returning a promise. */
  readonly started = new Map<number, PromiseLike<Outcome>>();

  /** Lets go of an item's entry in the calls that it has just asked for. */
  release(item: Entry, index: number): void {
    for (let call = this.entries.length - 1; call >= 0 && this.entries[call] === item; call--) {
      this.entries[call] = item.up as Entry;
      this.indexes[call] = index;
    }
  }
}

/** What is judged: everything, only the types, or what must hold before `@Clean` can be given a whole object or list. */
export type Level = 'all' | 'types' | 'draft';

/** A trial's failure, without the entries that it has read. */
export type Finding = Required<Pick<Failure, 'site' | 'outcome' | 'below'>>;

export interface Verdict {
  readonly level: Level;
  readonly failure: Finding | undefined;
}

/** What an earlier stage needs of a later one: a rule can ask for a field whose member only other rules can choose. */
export interface Stages {
  chooseMember(union: Entry): Entry;
  /** Judges a value that is there, and gives its first failure without recording it. */
  trial(entry: Entry, level: Level): Failure | undefined;
  build(entry: Entry): unknown;
  view(entry: Entry): unknown;
  contextOf(entry: Entry, site: Site): WalkContext;
}

const RECENT_BIGINTS = 16;

/** The state of checking one input. */
export class Run {
  failures: Failure[] = [];
  isTrial = false;
  /** The most levels that have been read. */
  depth = 0;
  /** How many unions are being chosen for, one inside the other. */
  choosing = 0;
  hasChosen = false;
  /** The work so far, and the fields that rules have named in it, for `recall`. */
  reads = 0;
  asked: Map<string, Entry> | undefined = undefined;
  /** How often generated code has given up on a deep type. */
  givenUp = 0;
  /** The value that generated code gave up on last, which it need not see again. */
  declined: unknown = undefined;
  waiting: Waiting | undefined = undefined;
  /** The instances that have an `after` hook, the inner ones first. */
  hooked: Entry[] | undefined = undefined;
  immutable: object[] | undefined = undefined;
  /** The instances that hold a key in the place of a record. */
  keyed: [instance: Dictionary, FieldModel][] | undefined = undefined;
  /** What generated code has asked the app before it gave up. */
  calls: AppCalls | undefined = undefined;
  private memos: Map<unknown, Map<unknown, unknown>> | undefined = undefined;

  constructor(
    readonly input: unknown,
    readonly environment: Environment,
    readonly timeZone: string | undefined,
    readonly stages: Stages,
    public level: Level,
    private readonly maxErrors: number,
  ) {}

  /** Whether more failures would change nothing. */
  get isFull(): boolean {
    return this.failures.length > (this.isTrial ? 0 : this.maxErrors);
  }

  /** Records what a check gave in place of `true`. Returns whether that was a failure, as a promise is not one yet. */
  fail(site: Site, entry: Entry, outcome: unknown, value: unknown = entry.value): boolean {
    if (isThenable(outcome)) {
      // A built-in check that sees only its value, such as `encoding`, is async for some values only.
      site.isAsync ||= site.wantsContext;
      // It may never be awaited: the field can still fail, or the caller be sync.
      ignoreRejection(outcome);
      this.defer(site, entry, value, outcome as PromiseLike<Outcome>);
      return false;
    }
    if (Array.isArray(outcome) && outcome[0] instanceof Refusal) {
      for (const cause of outcome) this.failures.push({ site, entry, value, outcome: cause });
    } else this.failures.push({ site, entry, value, outcome });
    return true;
  }

  defer(site: Site, entry: Entry, value: unknown, started?: PromiseLike<Outcome>): void {
    // A draft is the only time that a cast field inside a cleaned value is seen as it was sent.
    if (this.isTrial && this.level !== 'draft') return;
    this.waiting ??= new Waiting();
    const { waiting } = this;
    if (started) waiting.started.set(waiting.sites.length, started);
    waiting.sites.push(site);
    waiting.entries.push(entry);
    waiting.indexes.push(undefined);
    waiting.values.push(value);
  }

  noteKey(instance: Dictionary, field: FieldModel): void {
    this.keyed ??= [];
    this.keyed.push([instance, field]);
  }

  /** Calls one of the app's functions, unless generated code has made that call. */
  once<T>(called: object, about: unknown, call: () => T): T {
    const results = this.calls?.resultsOf(called, about);
    return results?.length ? (results.pop() as T) : call();
  }

  memo<Value, T>(owner: unknown): Map<Value, T> {
    this.memos ??= new Map();
    const known = this.memos.get(owner) ?? this.memos.set(owner, new Map()).get(owner);
    return known as Map<Value, T>;
  }

  cached<Value, T>(derive: (value: Value) => T, value: Value): T {
    if (typeof value === 'bigint') return this.recent(derive, value);
    const isCheap = typeof value === 'string' ? value.length < 64 : typeof value !== 'object';
    if (isCheap) return derive(value);
    const known = this.memo<Value, T>(derive);
    if (!known.has(value)) known.set(value, derive(value));
    return known.get(value) as T;
  }

  /** V8 hashes a bigint by its lowest bits, so a client could fill a map with keys that all collide. */
  private recent<Value, T>(derive: (value: Value) => T, value: Value): T {
    const byDerive = this.memo<unknown, [Value, T][]>(BigInt);
    const known = byDerive.get(derive) ?? [];
    const found = known.find(([each]) => each === value);
    if (found) return found[1];
    const result = derive(value);
    byDerive.set(derive, [[value, result], ...known.slice(0, RECENT_BIGINTS)]);
    return result;
  }
}

export type Key = string | number;

/** One value of the input: what was sent, and what each stage has made of it. Each is worked out once, when asked for. */
export class Entry {
  /** The depth that the value has if it is an object or a list. */
  readonly depth: number;
  /** A scalar in its type, or a container in the form that can be walked. What does not convert stays as it is. */
  value: unknown;
  refusal: Refusal | undefined = undefined;
  /** The fields or items that have been read, by their index. After a shape's fields come the undeclared keys that it keeps. */
  children: Entry[] | undefined = undefined;
  /** The finished values of the fields or items that were accepted as they stood, and so have no entry. */
  values: unknown[] | undefined = undefined;
  /** The same value after its cast, or as a union's member. */
  inner: Entry | undefined = undefined;
  /** Under `exact`: other readings of the value that fit too, and the keys that only those declare. */
  fellows: readonly Entry[] | undefined = undefined;
  borrowed: Map<string, Entry> | undefined = undefined;
  /** Set once a class or an inline object has been opened. */
  shape: ShapeStep | undefined = undefined;
  /** The judge has seen all that is inside it. What the input gains after that must not be built. */
  isClosed = false;
  isExcluded: boolean | undefined = undefined;
  /** What its conditions say. A field that is `off` is kept unchecked, and one that is `gone` is not kept. */
  switched: 'on' | 'off' | 'gone' | undefined = undefined;
  verdict: Verdict | undefined = undefined;
  defaults: Dictionary | undefined = undefined;
  view: unknown = undefined;
  built: unknown = undefined;

  constructor(
    readonly run: Run,
    public step: Step,
    /** The object or list that holds it. */
    readonly up: Entry | undefined,
    readonly key: Key | undefined,
    /** Undefined where nothing was sent, or a blank that counts as nothing. */
    public sent: unknown,
  ) {
    this.depth = up === undefined ? 1 : up.depth + 1;
    this.value = sent;
  }

  /** An entry that only stands for a fault. */
  static refused(holder: Entry, key: Key, refusal: Refusal): Entry {
    const entry = new Entry(holder.run, holder.step.steps.raw(holder.step.mode), holder, key, key);
    entry.refusal = refusal;
    return entry;
  }
}
