/** Faults that the properties find in the library, and steer around while the entry is true. Remove each with its fault. */
export const OPEN_FAULTS = {
  /** Beside a `@Cast`, `@Type(() => Class)` with `@ValidateNested()` is ignored, and any value passes. */
  castsHideNestedTypes: true,
  /** Where `groups` leave out its `@ValidateNested()`, a field with `@Type(() => Class)` takes null or text. */
  groupsHideNestedTypes: true,
};
