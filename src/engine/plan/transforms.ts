import { DefinitionError } from '../../errors/definition-error.js';
import type { Converter } from '../../kinds/kind.js';
import { takesTimeZone } from '../../model/declarations.js';
import { isStructure } from '../../model/field-type.js';
import { resolveType } from '../../model/resolve-type.js';
import type { RuleNode, ShapeField } from '../../rule-set/rule-set.js';
import { ignoreRejection, isThenable } from '../../values/objects.js';
import { fault, Refusal, wrongType } from '../../wire/refusal.js';
import { isBlankText } from '../../wire/scalars.js';
import { FROM_JSON, type Mode } from '../mode.js';
import { converterFor } from './converters.js';

export type Transformer = (value: unknown, holder: unknown, timeZone: string | undefined) => unknown;

const castRefused = fault('cast');

/** A function of the user's that throws has refused its input, unless the error can only be a mistake in the code. */
export function attempt(convert: () => unknown, label: string | undefined): unknown {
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

/** The field's cast, or else the definition of the node's type. */
export function casterFor({ type, owner }: RuleNode, ofField: boolean): Converter {
  const caster = (ofField ? owner?.model.cast : type.kind === 'instance' && type.definition) as { in: Converter };
  const isZoned = takesTimeZone.has(caster.in);
  return (value, timeZone) => {
    const result = attempt(() => (isZoned ? caster.in(value, timeZone) : caster.in(value)), owner?.label) ?? null;
    return result instanceof Refusal ? new Refusal(result.key, result.params, result.rule ?? result.key) : result;
  };
}

/** class-transformer converts by `@Type(() => Number)` first, and `@Transform` then gets the result. */
function converterBefore(field: ShapeField, mode: Mode): Converter {
  const element = field.model.element?.();
  const type = element && resolveType(element).type;
  if (type === undefined || isStructure(type.kind) || type.kind === 'union') return (value) => value;
  const convert = converterFor({ type, rules: [], optional: false, owner: field }, mode);
  const refusal = new Refusal(type.kind === 'number' ? 'numeric' : type.kind);
  return (value, timeZone) => {
    if (value === undefined || value === null || (mode.form === 'text' && isBlankText(value))) return value;
    const converted = Array.isArray(value) ? value.map((item) => convert(item, timeZone)) : convert(value, timeZone);
    const refused = (Array.isArray(converted) ? converted : [converted]).find((each) => each instanceof Refusal);
    return refused === wrongType ? refusal : (refused ?? converted);
  };
}

export function transformerFor(field: ShapeField, form: Mode['form']): Transformer {
  const mode = { ...FROM_JSON, form };
  const before = converterBefore(field, mode);
  return (value, holder, timeZone) => {
    const converted = before(value, timeZone);
    if (converted instanceof Refusal) return converted;
    const result = attempt(
      () => field.model.transformsIn.reduce((current, transform) => transform(current, holder), converted),
      field.label,
    );
    if (result !== castRefused) return result;
    // `value.trim()` throws on 4 and on null. The presence and type checks say better what is wrong with those.
    const isExplained =
      value === undefined || value === null || converterFor(field.node, mode)(value) instanceof Refusal;
    return isExplained ? value : result;
  };
}
