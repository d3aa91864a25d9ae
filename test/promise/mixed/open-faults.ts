/** Faults that the properties find in the library, and steer around while the entry is true. Remove each with its fault. */
export const OPEN_FAULTS = {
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
};
