import { DefinitionError } from '../errors/definition-error.js';
import type { FieldType } from './field-type.js';
import { builder, HOW_TO_TRANSFORM } from './reflected.js';
import { t as written } from './t.js';

interface TypeOf {
  <T>(): FieldType<NoInfer<T>>;
  /** The transform knows a call by this. Never set. */
  readonly '~typeOf'?: never;
}

/** The transform adds the argument. */
function of(describe?: (calls: object) => FieldType): FieldType {
  if (typeof describe === 'function') return describe(builder);
  throw new DefinitionError(
    `t.of<Type>() reads its type from the source. Write the type in the call, and ${HOW_TO_TRANSFORM}`,
  );
}

/**
 * Types for `@Field`, and for a whole body or response.
 *
 * @example
 * class Search {
 *   @Field(t.array(t.literal('new', 'used'))) conditions!: ('new' | 'used')[];
 * }
 */
export const t: typeof written & {
  /**
   * Any TypeScript type, filled in by the transform.
   *
   * @example
   * app.post('/hooks', handle(t.of<PushEvent>(), onPush, { exact: true }));
   */
  of: TypeOf;
} = { ...written, of: of as TypeOf };
