import { scalarKind } from '../kinds/kind-of.js';
import { isDictionary, isList, isStructure } from '../model/field-type.js';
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

function demandOn({ type, declared, constrained }: InferredField): AppliedRule | undefined {
  const foreign = declared.flatMap(({ definition }) => definition.foreign ?? []);
  if (foreign.some(({ wordsAbsence }) => wordsAbsence)) return keyAndNotNull;
  if (type.kind === 'unknown') return foreign.some(({ failsAbsent }) => failsAbsent) ? keyOnly : undefined;
  if (scalarKind(type.kind)?.whenUnsent !== undefined) return undefined;
  // An empty list is still a list.
  if (isList(type.kind) || isDictionary(type.kind)) return present;
  if (type.kind === 'instance' && sentTypesOf(type).some(({ kind }) => isStructure(kind))) return mayBeEmpty;
  const kinds = type.kind === 'union' ? type.members.map(({ kind }) => kind) : [];
  // Such a union is any JSON, of which "" is one.
  if (kinds.includes('array') && kinds.includes('record')) return keyAndNotNull;
  return constrained || (type.kind === 'literal' && type.values.some(isEmpty)) ? keyOnly : required;
}

/** Every other field must be there. */
export const requiredInferrer: Inferrer = (field, rules) => {
  const written = field.declared.find((rule) => rule.is('required') || rule.is('present'));
  if (written) return [...rules, written];
  const isWaived = field.declared.some(({ definition }) => definition.waivesRequired);
  if (field.isItem || field.optional || field.nullable || field.hasDefault || isWaived) return rules;
  const demand = demandOn(field);
  return demand ? [...rules, demand] : rules;
};
