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

/** For each value, in order: whether a row has it, or `null` where the column cannot hold it. */
export type LookupAnswers = readonly (boolean | null)[];

export interface Lookup {
  (query: LookupQuery): Promise<LookupAnswers>;
  /**
   * Answers several queries at once, in order. They differ in `where` or `ignore`, as `sibling` makes them, and have at
   * most 1,000 values in all. Without it, the look-up is called for each.
   */
  readonly batch?: (queries: readonly LookupQuery[]) => Promise<readonly LookupAnswers[]>;
}
