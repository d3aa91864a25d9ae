import type { Request } from 'express';
import type { OptionLayers, Options } from '../model/options.js';
import type { Outcome } from '../model/rule.js';
import type { RuleNode, Shape, ShapeField } from '../rule-set/rule-set.js';
import { ignoreRejection, isThenable } from '../wire/objects.js';
import { Refusal } from '../wire/refusal.js';
import type { Mode } from './mode.js';
import type { Site } from './site.js';

export type Key = string | number;

/** An object or a list that the walk is in. Places are only made where a child may need its path. */
export interface Place {
  readonly up: Place | undefined;
  /** Its key in `up`. */
  readonly key: Key | undefined;
  readonly input: unknown;
  readonly node: RuleNode;
  readonly form: Mode['form'];
  /** The children are items, which a path writes as `*`. */
  readonly ofItems: boolean;
}

/** A rule at one value. */
export interface Visit {
  readonly site: Site;
  readonly up: Place | undefined;
  readonly key: Key | undefined;
  readonly value: unknown;
  readonly raw?: unknown;
  readonly object?: object;
}

export interface Failure extends Visit {
  /** Whatever the check gave. A rule in plain JavaScript can return anything. */
  readonly outcome: unknown;
}

/** An async rule. It has `started` if it only turned out to be one by returning a promise. */
export interface DeferredRule extends Visit {
  readonly started?: PromiseLike<Outcome>;
}

/** An instance that waits for its `after` hook, or to be frozen. */
export interface DeferredInstance {
  readonly site?: undefined;
  readonly shape: Shape;
  readonly up: Place | undefined;
  readonly key: Key | undefined;
  readonly value: object;
  readonly runsHook: boolean;
}

/** What a run knows beyond its input. */
export interface Environment {
  /** The app's, the class's and the route's, merged. */
  readonly options: Options;
  readonly layers: OptionLayers;
  readonly req?: Request;
  readonly readSource?: (field: ShapeField) => unknown;
  /** Asked only when there is something to say. */
  readonly language?: () => string | undefined;
  /** Narrows the errors, and the async rules, to some paths. */
  readonly only?: (path: string) => boolean;
}

export function keysOf(up: Place | undefined, key: Key | undefined): Key[] {
  const keys = key === undefined ? [] : [key];
  for (let place = up; place?.key !== undefined; place = place.up) keys.unshift(place.key);
  return keys;
}

export function pathOf(up: Place | undefined, key: Key | undefined): string {
  let path = key === undefined ? '' : String(key);
  for (let place = up; place?.key !== undefined; place = place.up) path = `${place.key}.${path}`;
  return path;
}

/** The state of checking one input. Valid input with sync rules leaves it as it was made. */
export class Run {
  count = 0;
  failures: Failure[] | undefined = undefined;
  deferred: (DeferredRule | DeferredInstance)[] | undefined = undefined;
  private memos: Map<unknown, Map<unknown, unknown>> | undefined = undefined;

  constructor(
    readonly input: unknown,
    readonly environment: Environment,
  ) {}

  /** Records what a check gave in place of `true`. Returns whether that was a failure, as a promise is not one yet. */
  fail(
    site: Site,
    outcome: unknown,
    up: Place | undefined,
    key: Key | undefined,
    value?: unknown,
    object?: object,
  ): boolean {
    if (isThenable(outcome)) {
      site.provedAsync = true;
      // It may never be awaited: the field can still fail, or the caller be sync.
      ignoreRejection(outcome);
      this.defer({ site, up, key, value, object, started: outcome as PromiseLike<Outcome> });
      return false;
    }
    if (Array.isArray(outcome) && outcome[0] instanceof Refusal) {
      for (const cause of outcome) this.record({ site, outcome: cause, up, key, value, object });
    } else this.record({ site, outcome, up, key, value, object });
    return true;
  }

  record(failure: Failure): void {
    this.failures ??= [];
    this.count = this.failures.push(failure);
  }

  defer(work: DeferredRule | DeferredInstance): void {
    this.deferred ??= [];
    this.deferred.push(work);
  }

  /** Takes back the failures after the first `count`. */
  rewind(count: number): Failure[] {
    this.count = count;
    return this.failures?.splice(count) ?? [];
  }

  memo<Value, T>(owner: unknown): Map<Value, T> {
    this.memos ??= new Map();
    if (!this.memos.has(owner)) this.memos.set(owner, new Map());
    return this.memos.get(owner) as Map<Value, T>;
  }

  cached<Value, T>(derive: (value: Value) => T, value: Value): T {
    const isCheap = typeof value === 'string' ? value.length < 64 : typeof value !== 'object';
    if (isCheap) return derive(value);
    const known = this.memo<Value, T>(derive);
    if (!known.has(value)) known.set(value, derive(value));
    return known.get(value) as T;
  }
}
