export interface LookupQuery {
  readonly table: string;
  readonly column: string;
  /** Without duplicates, at most 1,000. */
  readonly values: readonly LookupValue[];
  /** More columns that a row must match. `null` stands for IS NULL. */
  readonly where: Readonly<Record<string, LookupValue | null>>;
  /** A row that does not count. */
  readonly ignore?: { readonly column: string; readonly value: LookupValue };
}

export type LookupValue = string | number | bigint | boolean | Date;

/** Answers for each value, in order: whether a row has it, or `null` where the column cannot hold it. */
export type Lookup = (query: LookupQuery) => Promise<readonly (boolean | null)[]>;
