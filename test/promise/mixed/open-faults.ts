/** Faults that the properties find in the library, and steer around while the entry is true. Remove each with its fault. */
export const OPEN_FAULTS = {
  /**
   * What a cast's `out`, a getter or a `@Transform` gives is written with its hidden fields, and without its type.
   * `toPlain` does the same to an object in an `unknown` field, unless its class extends `Data`.
   */
  givenValuesLeak: true,
  /** `toPlain` writes an object with an undeclared key whole, if it stands in a union without a tag. */
  unionsLeakUndeclaredKeys: true,
  /** A record that is keyed by a class with `cases()` and no `toString` gets the key `[object Object]`. */
  recordsLoseEnumKeys: true,
  /** Beside a `@Cast`, `@Type(() => Class)` with `@ValidateNested()` is ignored, and any value passes. */
  castsHideNestedTypes: true,
  /** A required field with a cast or a defined type refuses `{}`, but takes an object whose keys are all dropped. */
  convertedFieldsRefuseEmptyObjects: true,
  /** Where `groups` leave out its `@ValidateNested()`, a field with `@Type(() => Class)` takes null or text. */
  groupsHideNestedTypes: true,
  /** A defined type whose `wire` takes null gives the handler null, and no instance. */
  definedTypesPassNull: true,
  /** Two spellings of one key of a defined type give a map two equal keys, and output loses one. */
  mapsRepeatDefinedKeys: true,
  /** A blank for a tuple's optional item is held as undefined and written as null, which the item refuses. */
  tuplesWriteNullForBlanks: true,
};
