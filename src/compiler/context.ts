import type { Request } from 'express';
import type { Options } from '../model/options.js';
import type { WalkContext } from '../model/rule.js';
import { digestPeers, digestReference, findReference, typedValue } from './references.js';
import { type Key, pathOf, type Run, type Visit } from './run.js';

/** What a check gets beside its value. All of it is worked out only when asked for. */
export class Context implements WalkContext {
  readonly #run: Run;
  readonly #visit: Visit;

  constructor(run: Run, visit: Visit) {
    this.#run = run;
    this.#visit = visit;
  }

  get input(): unknown {
    return this.#run.input;
  }

  get path(): string {
    return pathOf(this.#visit.up, this.#visit.key);
  }

  get req(): Request | undefined {
    return this.#run.environment.req;
  }

  get options(): Options {
    return this.#run.environment.options;
  }

  get context(): unknown {
    return this.options.context;
  }

  get parent(): unknown {
    return this.#visit.up?.input;
  }

  get key(): Key {
    return this.#visit.key ?? '';
  }

  get fieldName(): string {
    return this.#visit.site.node?.owner?.inputName ?? '';
  }

  get raw(): unknown {
    return this.#visit.raw;
  }

  get object(): object {
    return this.#visit.object as object;
  }

  // Getters, so that they still work after `{ sent, other }` is destructured.
  get sent(): (field: string) => unknown {
    return (field) => findReference(field, this.#visit, this.#run).value;
  }

  get other(): (field: string) => unknown {
    return (field) => typedValue(findReference(field, this.#visit, this.#run), this.#run);
  }

  cached<Value, T>(derive: (value: Value) => T, value: Value): T {
    return this.#run.cached(derive, value);
  }

  digest<T>(field: string, summarise: (values: unknown[]) => T): T {
    return digestReference(field, summarise, this.#visit, this.#run);
  }

  digestPeers<T>(summarise: (values: unknown[]) => T): T {
    return digestPeers(summarise, this.#visit, this.#run);
  }
}
