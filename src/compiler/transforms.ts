import { DefinitionError } from '../errors/definition-error.js';
import { isStructure } from '../model/field-type.js';
import { resolveType } from '../model/resolve-type.js';
import type { ShapeField } from '../rule-set/rule-set.js';
import { ignoreRejection, isThenable } from '../wire/objects.js';
import { Refusal, wrongType } from '../wire/refusal.js';
import { converterFor } from './converters.js';
import type { Mode } from './mode.js';

const castRefused = new Refusal('cast');

/** A function of the user's that throws has refused its input, unless the error can only be a mistake in the code. */
function attempt(convert: () => unknown, label: string): unknown {
  let result: unknown;
  try {
    result = convert();
  } catch (error) {
    if (error instanceof DefinitionError || error instanceof ReferenceError) throw error;
    return castRefused;
  }
  if (!isThenable(result)) return result;
  ignoreRejection(result);
  throw new DefinitionError(`${label}: A cast or a transform cannot be async. Use the \`prepare\` hook.`);
}

export function casterFor({ model, label }: ShapeField): (value: unknown) => unknown {
  return (value) => attempt(() => model.cast?.in?.(value), label) ?? null;
}

/** class-transformer converts by `@Type(() => Number)` first, and `@Transform` then gets the result. */
function converterBefore(field: ShapeField, form: Mode['form']): (value: unknown) => unknown {
  const element = field.model.element?.();
  const type = element && resolveType(element).type;
  if (type === undefined || isStructure(type.kind) || type.kind === 'union') return (value) => value;
  const convert = converterFor({ type, rules: [], optional: false, owner: field }, form);
  const refusal = new Refusal(type.kind === 'number' ? 'numeric' : type.kind);
  return (value) => {
    if (value === undefined || value === null) return value;
    const converted = Array.isArray(value) ? value.map(convert) : convert(value);
    const refused = [converted].flat().find((each) => each instanceof Refusal);
    return refused === wrongType ? refusal : (refused ?? converted);
  };
}

export function transformerFor(field: ShapeField, form: Mode['form']): (value: unknown, holder: unknown) => unknown {
  const before = converterBefore(field, form);
  return (value, holder) => {
    const converted = before(value);
    if (converted instanceof Refusal) return converted;
    const result = attempt(
      () => field.model.transformsIn.reduce((current, transform) => transform(current, holder), converted),
      field.label,
    );
    if (result !== castRefused) return result;
    // `value.trim()` throws on 4 and on null. The presence and type checks say better what is wrong with those.
    const isExplained =
      value === undefined || value === null || converterFor(field.node, form)(value) instanceof Refusal;
    return isExplained ? value : result;
  };
}
