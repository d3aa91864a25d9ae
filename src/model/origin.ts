import type { Doubt } from '../errors/warning.js';

/** What became of a property's `?` or `| null` on its way into another type. */
export type Change = 'added' | 'kept' | 'removed';

/** The property of a class that a key was made from, by a mapped type, an intersection or an interface. */
export interface Origin {
  /** The class, or a field type that throws where it could not be loaded. */
  readonly from: () => unknown;
  /** The property's name, where the key has another. */
  readonly name?: string;
  readonly optional?: Change;
  readonly nullable?: Change;
  /**
   * How the key's type differs, apart from those two. `wider` and `narrower` are the same sort of value, for which rules
   * mean the same, and `other` is not. An `unrelated` type was not made from the property's.
   */
  readonly value?: 'wider' | 'narrower' | 'other' | 'unrelated';
  readonly isAccessor?: boolean;
  /** The type has all the fields of the class. */
  readonly isWhole?: boolean;
  /** The file and line of the field that has the type. */
  readonly place: string;
}

/** From a doc comment. */
export interface Docs {
  readonly description?: string;
  /** The text of each `@example`. */
  readonly examples?: readonly string[];
  readonly deprecated?: boolean;
}

/** What a property's type in the source does not allow. */
export type Denial = 'absence' | 'null';

/** What the transform knows of a key beside its type. */
export interface KeyNotes extends Docs {
  readonly origins?: readonly Origin[];
  /** The key is a value, as in `Record<Role, …>`, so `naming` leaves it alone. */
  readonly isData?: boolean;
  /** The key must be sent: nothing is filled in for it. */
  readonly demanded?: boolean;
  /** The type forbids the key. */
  readonly ignored?: boolean;
}

/** What the transform knows of a class's property beside that. Code from an earlier `build` says none of it. */
export interface SourceNotes {
  readonly denies?: readonly Denial[];
  /** What its type passes over. */
  readonly doubts?: readonly Doubt[];
  /** An earlier release did not ask for it, so a column may lack it. */
  readonly isNewer?: boolean;
}

/**
 * How a column's text is read. Both ways allow for the keys that earlier releases stored and the fields that they did not.
 * With `'as written'`, as in the first release, a key has its type in the source and nothing from the class that it was made from.
 */
export type StoredReading = 'with origins' | 'as written';
