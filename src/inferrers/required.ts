import { acceptedValues } from '../enums/enum-cases.js';
import { scalarKind } from '../kinds/kind-of.js';
import { isDictionary, isList, isStructure, type ResolvedType } from '../model/field-type.js';
import type { InferredField, Inferrer } from '../model/options.js';
import { sentTypesOf } from '../model/resolve-type.js';
import { AppliedRule } from '../model/rule.js';
import { Present, Required } from '../rules/presence.js';
import { hasValue, isEmpty } from '../rules/values.js';

const required = Required['~rule']().with({ inferred: true });
const present = Present['~rule']().with({ inferred: true });

/** `required` where something else judges blank text, and perhaps null too. */
function requiredKey(check: (value: unknown) => boolean): AppliedRule {
  return new AppliedRule(
    'required',
    [],
    { stage: 'presence', check: () => check, schema: () => ({}) },
    { inferred: true },
  );
}
const keyOnly = requiredKey((value) => value !== undefined);
const keyAndNotNull = requiredKey((value) => value !== undefined && value !== null);
const mayBeEmpty = requiredKey(hasValue);

/** The blank text that a literal or an enum names, as in `number | ''`. */
function namedBlanks(type: ResolvedType): unknown[] {
  if (type.kind === 'union') return type.members.flatMap((member) => namedBlanks(member as ResolvedType));
  return (type.kind === 'literal' ? type.values : type.kind === 'enum' ? acceptedValues(type.cases) : []).filter(
    isEmpty,
  );
}

function demandOn({ type, declared, constrained }: InferredField, exact?: boolean): AppliedRule | undefined {
  const foreign = declared.flatMap(({ definition }) => definition.foreign ?? []);
  if (foreign.some(({ wordsAbsence }) => wordsAbsence)) return keyAndNotNull;
  if (type.kind === 'unknown') return exact || foreign.some(({ failsAbsent }) => failsAbsent) ? keyOnly : undefined;
  if (scalarKind(type.kind)?.whenUnsent !== undefined) return undefined;
  // An empty list is still a list.
  if (isList(type.kind) || isDictionary(type.kind)) return present;
  if (type.kind === 'instance' && sentTypesOf(type).some(({ kind }) => isStructure(kind))) return mayBeEmpty;
  const kinds = type.kind === 'union' ? type.members.map(({ kind }) => kind) : [];
  // Such a union is any JSON, of which "" is one.
  if (exact || (kinds.includes('array') && kinds.includes('record'))) return keyAndNotNull;
  const blanks = namedBlanks(type);
  if (constrained || (type.kind === 'literal' && blanks.length > 0)) return keyOnly;
  return blanks.length > 0 ? requiredKey((value) => hasValue(value) || blanks.includes(value)) : required;
}

/** Every other field must be there. */
export const requiredInferrer: Inferrer = (field, rules, context) => {
  const written = field.declared.find((rule) => rule.is('required') || rule.is('present'));
  if (written) return [...rules, written];
  const isWaived = field.declared.some(({ definition }) => definition.waivesRequired);
  if (field.isItem || field.optional || field.nullable || field.hasDefault || isWaived) return rules;
  const demand = demandOn(field, context?.options.exact);
  return demand ? [...rules, demand] : rules;
};
