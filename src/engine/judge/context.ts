import type { Request } from 'express';
import { splitPath } from '../../model/naming.js';
import type { Options } from '../../model/options.js';
import type { SeenField, WalkContext } from '../../model/rule.js';
import { identities } from '../../values/equality.js';
import { view } from '../build/build.js';
import { pathOf } from '../paths.js';
import type { Site } from '../plan/site.js';
import { holdsItems } from '../plan/step.js';
import { startOf } from '../recall.js';
import type { Entry, Key } from '../run.js';
import { findField, heldValue, Seen, valuesAlong } from './references.js';

type Summarise<T> = (values: unknown[], context: WalkContext) => T;

const freshIdentities = (): ReturnType<typeof identities> => identities();

/** What a check gets beside its value. All of it is worked out only when asked for. */
export class Context implements WalkContext {
  readonly #entry: Entry;
  readonly #site: Site;

  constructor(entry: Entry, site: Site) {
    this.#entry = entry;
    this.#site = site;
  }

  get input(): unknown {
    return this.#entry.run.input;
  }

  get path(): string {
    return pathOf(this.#entry);
  }

  get req(): Request | undefined {
    return this.#entry.run.environment.req;
  }

  get options(): Options {
    return this.#entry.run.environment.options;
  }

  get context(): unknown {
    return this.options.context;
  }

  get timeZone(): string | undefined {
    return this.#entry.run.timeZone;
  }

  get parent(): unknown {
    return this.#entry.up?.value;
  }

  get key(): Key {
    return this.#entry.key ?? '';
  }

  get fieldName(): string {
    return this.#site.node?.owner?.inputName ?? '';
  }

  get raw(): unknown {
    return this.#entry.sent;
  }

  get object(): object {
    let holder = this.#entry.up;
    while (holder !== undefined && holder.step.node.shape === undefined) holder = holder.up;
    return holder ? (view(holder) as object) : {};
  }

  get self(): SeenField {
    return new Seen(this.#entry);
  }

  // Getters, so that they still work after `{ sent, other }` is destructured.
  get sent(): (field: string) => unknown {
    return (field) => this.field(field).sent;
  }

  get other(): (field: string) => unknown {
    return (field) => heldValue(findField(field, this.#entry));
  }

  field(name: string): SeenField {
    return new Seen(findField(name, this.#entry));
  }

  cached<Value, T>(derive: (value: Value) => T, value: Value): T {
    return this.#entry.run.cached(derive, value);
  }

  identify(value: unknown): string {
    const { run } = this.#entry;
    return run.cached(freshIdentities, run)(value);
  }

  digest<T>(field: string, summarise: Summarise<T>): T {
    const keys = splitPath(field);
    const path = keys.slice(keys[0] === '$' ? 1 : 0).map((key) => (key === '*' ? undefined : key));
    return this.#once(startOf(keys[0] as string, this.#entry), path, summarise);
  }

  digestPeers<T>(summarise: Summarise<T>): T | undefined {
    const path: (Key | undefined)[] = [];
    let lists = this.#site.rule.options.wildcards || 1;
    // A value's peers say nothing of which member of a union it is, and their own members are not chosen yet.
    if (this.#entry.run.isTrial) return summarise([], this);
    for (let at = this.#entry; at.up !== undefined; at = at.up) {
      const hasItems = holdsItems(at.up.step);
      path.unshift(hasItems ? undefined : at.key);
      if (hasItems && --lists === 0) return this.#once(at.up, path, summarise);
    }
    return undefined;
  }

  #once<T>(start: Entry, path: readonly (Key | undefined)[], summarise: Summarise<T>): T {
    const known = start.run.memo<Entry, T>(this.#site);
    if (!known.has(start)) {
      // Reading the values may run this rule again.
      known.set(start, summarise([], this));
      known.set(start, summarise(valuesAlong(start, path), this));
    }
    return known.get(start) as T;
  }
}
