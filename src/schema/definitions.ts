import type { JsonSchema } from '../kinds/kind.js';

export type Dialect = 'draft-2020-12' | 'draft-07' | 'openapi-3.1';

const PLACES: Readonly<Record<Dialect, string>> = {
  'draft-2020-12': '#/$defs/',
  'draft-07': '#/definitions/',
  'openapi-3.1': '#/components/schemas/',
};

/** The named schemas of one document. */
export class Definitions {
  readonly schemas = new Map<string, JsonSchema>();
  private readonly names = new Map<unknown, string>();
  private readonly taken = new Set<string>();

  constructor(
    readonly dialect: Dialect,
    /** Every type that has a name gets a definition, and not only a class. */
    readonly refs = false,
  ) {}

  /** Equal schemas of one name share their definition. */
  share(wanted: string, schema: JsonSchema, suffix = ''): JsonSchema {
    const name = this.nameFor(JSON.stringify([wanted, schema]), wanted, suffix);
    this.schemas.set(name, schema);
    return this.referenceTo(name);
  }

  /** The same key gets the same name. Where `wanted` is another's, `suffix` is added, and then a number. */
  nameFor(key: unknown, wanted: string, suffix: string): string {
    let name = this.names.get(key);
    if (name === undefined) {
      const base = wanted.replace(/[^\w.-]/g, '_') || 'Object';
      name = this.taken.has(base) ? base + suffix : base;
      for (let count = 2; this.taken.has(name); count++) name = `${base}${suffix}${count}`;
      this.names.set(key, name);
      this.taken.add(name);
    }
    return name;
  }

  referenceTo(name: string): JsonSchema {
    return { $ref: PLACES[this.dialect] + name };
  }

  /** What a reference stands for. Any other schema is itself. */
  resolve(schema: JsonSchema): JsonSchema {
    const { $ref } = schema;
    return (typeof $ref === 'string' && this.schemas.get($ref.slice(PLACES[this.dialect].length))) || schema;
  }
}
