export interface Difference {
  /** What was asked of both libraries, such as `parse`, `toPlain` or `returns of a changed value`. */
  readonly aspect: string;
  /** The two answers, as `snapshot` prints them. A thrown error starts with `throws`. */
  readonly released: string;
  readonly today: string;
  /** The description of the class. */
  readonly root: any;
  readonly options: any;
  readonly input?: unknown;
  /** The value that was written, where that was not the parsed input itself. */
  readonly value?: string;
}

/** The corrected results. Keep each predicate narrow: what it covers is no longer compared. */
export const ALLOWED: readonly { name: string; covers(difference: Difference): boolean }[] = [];
