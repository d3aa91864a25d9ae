import { acceptedValues } from '../enums/enum-cases.js';
import { isDictionary, isList, isShaped, type ResolvedType } from '../model/field-type.js';
import type { Inferrer } from '../model/options.js';
import type { AppliedRule } from '../model/rule.js';
import { ArrayType, ObjectType } from '../rules/arrays.js';
import { BooleanType } from '../rules/booleans.js';
import { Enum, In } from '../rules/comparisons.js';
import { DateType } from '../rules/dates.js';
import type { RuleDecorator } from '../rules/define-rule.js';
import { FileType } from '../rules/files.js';
import { Integer, Numeric } from '../rules/numbers.js';
import { Regex, StringType } from '../rules/strings.js';

const SCALAR_RULES: Partial<Record<string, () => RuleDecorator>> = {
  string: StringType,
  number: Numeric,
  int: Integer,
  bigint: Integer,
  boolean: BooleanType,
  date: DateType,
  file: FileType,
};

function decoratorFor(type: ResolvedType): RuleDecorator | undefined {
  if (type.kind === 'literal') return In(type.values.length > 0 ? type.values : [null]);
  if (type.kind === 'enum') return Enum(acceptedValues(type.cases));
  if (isList(type.kind)) return ArrayType();
  return isDictionary(type.kind) || isShaped(type.kind) ? ObjectType() : SCALAR_RULES[type.kind]?.();
}

/** The rule that names a type. The type check does its work; the rule words the error. */
export function typeRuleFor(type: ResolvedType): AppliedRule | undefined {
  return decoratorFor(type)?.['~rule'].with({ inferred: true });
}

export const builtInTypesInferrer: Inferrer = ({ type }, rules) => {
  const rule = typeRuleFor(type);
  const pattern = type.kind === 'string' && type.pattern ? [Regex(type.pattern)['~rule'].with({ inferred: true })] : [];
  return rule ? [...rules, rule, ...pattern] : rules;
};
