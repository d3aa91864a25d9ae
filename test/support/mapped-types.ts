import { IntersectionType, OmitType, PartialType, PickType } from '@nestjs/mapped-types';

/** Nest's mapped types, for a drawn class with the fields `a`, `mode` and `spare`. */
export const mappedTypes = (Extra) => ({
  partial: (Class) => PartialType(Class),
  partialNotNull: (Class) => PartialType(Class, { skipNullProperties: false }),
  pick: (Class) => PickType<any, any>(Class, ['a', 'mode']),
  omit: (Class) => OmitType<any, any>(Class, ['spare']),
  intersection: (Class) => IntersectionType(Extra, Class),
});
