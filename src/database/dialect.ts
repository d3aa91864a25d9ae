import { DAY } from '../dates/calendar.js';
import type { LookupValue } from '../model/lookup.js';

/** Adds a parameter to the statement, and gives its placeholder. Call it in the order of the statement's text. */
export type Bind = (parameter: unknown) => string;

/** Writes the condition that a column has a value. */
export type Comparison = (column: string, value: LookupValue, bind: Bind) => string;

export interface Dialect {
  readonly quote: string;
  placeholder(position: number): string;
  readonly equals: Comparison;
  /** Compares the id of a row that does not count. Default: `equals`. */
  readonly isOwnRow?: Comparison;
  /** Where an id that its column cannot hold fails the statement: a stricter comparison that never does. */
  readonly equalsAsText?: Comparison;
  /** Where booleans are kept as numbers: whether a column holds a number. */
  holdsNumber?(column: string): string;
  /** Whether a value is known to fit no column, without asking. */
  refuses(value: LookupValue): boolean;
  /** Whether an error code says that some value does not fit. It may be one that a view works out. */
  isMisfit(code: string): boolean;
  /** Whether a parameter may cause an error of this code only once rows are read. */
  failsLate?(code: string): boolean;
  /** Whether an error code says that an earlier error has ended the transaction. */
  isAborted?(code: string): boolean;
  /** The dialect to try instead, where an error says that the driver cannot take this one's statements. */
  insteadAfter?(error: unknown): Dialect | undefined;
}

export const hasNul = (value: LookupValue): boolean => typeof value === 'string' && value.includes('\0');

/** A date that was sent alone is its midnight in UTC. This gives it back as `2025-03-04`. */
export function dayOf(date: Date): string | undefined {
  return date.getTime() % DAY === 0 ? date.toISOString().slice(0, -'T00:00:00.000Z'.length) : undefined;
}
