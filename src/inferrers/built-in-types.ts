import { scalarKind } from '../kinds/kind-of.js';
import { isList, isStructure, type ResolvedType } from '../model/field-type.js';
import type { Inferrer } from '../model/options.js';
import type { AppliedRule } from '../model/rule.js';
import { ArrayType, ObjectType } from '../rules/arrays.js';
import { BooleanType } from '../rules/booleans.js';
import { Enum, In } from '../rules/comparisons.js';
import { DateFormat, DateType } from '../rules/dates.js';
import type { RuleDecorator } from '../rules/define-rule.js';
import { FileType } from '../rules/files.js';
import { Integer, Numeric } from '../rules/numbers.js';
import { Regex, StringType } from '../rules/strings.js';
import { remembering } from '../values/remember.js';

type TypeRule = (...args: never) => RuleDecorator;

/** The rules that a kind can name as its own. */
const TYPE_RULES: Readonly<Record<string, TypeRule>> = {
  string: StringType,
  numeric: Numeric,
  integer: Integer,
  boolean: BooleanType,
  date: DateType,
  date_format: DateFormat,
  file: FileType,
  in: In,
  enum: Enum,
};

function decoratorFor(type: ResolvedType): RuleDecorator | undefined {
  if (isStructure(type.kind)) return isList(type.kind) ? ArrayType() : ObjectType();
  const [name = '', ...args] = scalarKind(type.kind)?.rule(type) ?? [];
  return TYPE_RULES[name]?.(...(args as never));
}

/** The rule that names a type. The type check does its work; the rule words the error. */
export const typeRuleFor = remembering((type: ResolvedType): AppliedRule | undefined =>
  decoratorFor(type)?.['~rule'].with({ inferred: true }),
);

export const builtInTypesInferrer: Inferrer = ({ type }, rules) => {
  const rule = typeRuleFor(type);
  const pattern = type.kind === 'string' && type.pattern ? [Regex(type.pattern)['~rule'].with({ inferred: true })] : [];
  return rule ? [...rules, rule, ...pattern] : rules;
};
