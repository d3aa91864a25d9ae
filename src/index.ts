import type { RuleSpec } from './model/rule.js';
import { defineRule as defineAnyRule, type RuleFactory } from './rules/define-rule.js';

export type { Result } from './compiler/execute.js';
export { safeParse, safeParseSync } from './compiler/safe-parse.js';
export { casts } from './data/casts.js';
export { type ColumnCast, columnCast, NotNullableError } from './data/column-cast.js';
export { Data, type FieldsOf, TypedRequest } from './data/data.js';
export { type DerivedClass, OmitOf, PartialOf, PickOf } from './data/derive.js';
export { BackedEnum, enumOf, UnitEnum } from './data/enums.js';
export { toPlain } from './data/output.js';
export { type StandardSchema, standardSchema } from './data/standard-schema.js';
export { sqlLookup } from './database/sql-lookup.js';
export { Cast, EnumsBy, Field, Hidden, Ignore, MapName, Optional } from './decorators/field.js';
export { Rule, Rules, Validate } from './decorators/rules.js';
export { FromHeader, FromParam, FromQuery, FromRequest } from './decorators/sources.js';
export { DefinitionError } from './errors/definition-error.js';
export type { Locale } from './errors/template.js';
export { type Issue, ValidationError } from './errors/validation-error.js';
export { errorHandler } from './express/error-handler.js';
export { handle, validateBody, validateParams, validateQuery } from './express/middleware.js';
export { typedRequests } from './express/request-state.js';
export { verifyEncoding } from './express/verify-encoding.js';
export { defaultInferrers } from './inferrers/infer-rules.js';
export { rulesOf } from './inferrers/rules-of.js';
export type { Caster } from './model/declarations.js';
export type { FieldType, Int } from './model/field-type.js';
export type { AfterContext } from './model/hooks.js';
export type { Inferrer, Lookup, LookupQuery, Options } from './model/options.js';
export type { RuleContext, RuleObject, RuleOptions } from './model/rule.js';
export { type Infer, t } from './model/t.js';
export * from './rules/catalogue.js';
export { param } from './rules/database.js';
export type { RuleDecorator, RuleFactory } from './rules/define-rule.js';
export { UploadedFile } from './wire/uploaded-file.js';

/**
 * Makes a rule: a decorator, and a name for rule strings. The built-in rules are made the same way.
 *
 * @example
 * const Prefixed = defineRule('prefixed', {
 *   type: t.string,
 *   check: (prefix: string) => (value) => value.startsWith(prefix),
 *   params: (prefix: string) => ({ prefix }),
 *   message: 'The :attribute field must start with :prefix.',
 * });
 */
export const defineRule: <Args extends unknown[] = [], Value = unknown>(
  name: string,
  spec: RuleSpec<Args, Value>,
) => RuleFactory<Args> = defineAnyRule;
