import type { Converter } from '../../kinds/kind.js';
import type { Condition } from '../../model/declarations.js';
import { isDictionary, isList, isStructure } from '../../model/field-type.js';
import { referencesOf } from '../../model/rule.js';
import type { RuleNode } from '../../rule-set/rule-set.js';
import {
  absentValue,
  conditionsOf,
  fieldOf,
  hasRule,
  isCast,
  isDemanded,
  isSilencedWhenAbsent,
  refusesAbsence,
} from '../../rule-set/rule-set.js';
import { isImpliedInText } from '../../rule-set/text-presence.js';
import { absenceWording, typeWording } from '../../rule-set/wording.js';
import { Present, Required } from '../../rules/presence.js';
import type { Mode } from '../mode.js';
import { trims } from './converters.js';
import { constraintsOnDefault } from './default-sites.js';
import type { NodeSites } from './site.js';
import { countingLikeBrowsers, NO_SITES, Site, sitesOf } from './site.js';
import { casterFor } from './transforms.js';

/** A value as it was `sent`; again as a union's member or a cast's result; or as its type's definition has `made` it. */
export type Phase = 'sent' | 'again' | 'made';

/** What there is to read once a value has its outer form. A `leaf` has nothing, so it is what the handler gets. */
export type Contents = { readonly is: 'leaf' | 'union' | 'object' | 'list' | 'dictionary' } | Cast;

export interface Cast {
  readonly is: 'cast';
  /** A type's definition takes the value in its wire type. */
  readonly by: 'field' | 'definition';
  readonly convert: Converter;
  /** Else the rules would pass "admin ", which is trimmed after the cast. */
  readonly trimsFirst: boolean;
}

export function contentsOf(node: RuleNode, { form }: Mode, phase: Phase): Contents {
  const { kind } = node.type;
  const isByField = phase === 'sent' && form !== 'held' && isCast(node);
  if (isByField || (node.wire && phase !== 'made'))
    return {
      is: 'cast',
      by: isByField ? 'field' : 'definition',
      convert: casterFor(node, isByField),
      trimsFirst: trims(node, form),
    };
  if (isStructure(kind)) return { is: isList(kind) ? 'list' : isDictionary(kind) ? 'dictionary' : 'object' };
  return { is: kind === 'union' ? 'union' : 'leaf' };
}

/** The rules of one phase, in the order in which they are asked. */
export interface StepRules extends Omit<NodeSites, 'beforeCast'> {
  readonly conditions: readonly Condition[];
  /** class-validator's constraints, and the checks that name other fields, as no default can suit all input. */
  readonly onDefault: readonly Site[];
  /** `@ValidateNested` looks into the default. */
  readonly nestsDefault: boolean;
}

export function rulesFor(node: RuleNode, mode: Mode, phase: Phase, contents: Contents): StepRules {
  const field = fieldOf(node);
  const sites = mode.rules ? sitesOf(node) : NO_SITES;
  const { exclusions, presence, whenAbsent, beforeCast } = phase === 'sent' ? sites : NO_SITES;
  // An instance holds something else than was on the wire, if the cast has a way out.
  const isOffWire = mode.form === 'held' && isCast(node) && field?.model.cast?.out !== undefined;
  const checks = [...(isOffWire ? [] : beforeCast), ...(contents.is === 'cast' ? [] : sites.checks)];
  const hasDefault = Boolean(field?.model.hasDefault) && phase === 'sent' && mode.rules;
  const mayBeText = contents.is === 'cast' || ['string', 'unknown', 'union'].includes(node.type.kind);
  return {
    conditions: field && phase === 'sent' ? conditionsOf(field.model) : [],
    exclusions,
    presence,
    whenAbsent,
    checks: mode.form === 'text' && mayBeText ? checks.map(countingLikeBrowsers) : checks,
    bails: sites.bails,
    onDefault: hasDefault
      ? [...constraintsOnDefault(node), ...sites.checks.filter(({ rule }) => referencesOf(rule).length > 0)]
      : [],
    nestsDefault: hasDefault && field?.model.nested !== undefined,
  };
}

/** What becomes of a value that was not sent. */
export type Absence =
  /** No rule has anything to say. A `skipped` field is not even read. */
  | { readonly is: 'skipped' | 'allowed' }
  /** Text has no way to send an empty list or object, so an `implied` one is read as that. */
  | {
      readonly is: 'judged' | 'implied';
      /** What fails whatever the rules say, and what does where no rule runs. */
      readonly demand: Site | undefined;
      readonly demandOfType: Site | undefined;
    };

/** `isLeftAlone` says that none of the app's functions is asked about the field. */
export function absenceOf(
  node: RuleNode,
  { form }: Mode,
  phase: Phase,
  rules: StepRules,
  isLeftAlone: boolean,
): Absence {
  const field = phase === 'sent' ? fieldOf(node) : undefined;
  const fill = field && absentValue(node);
  const isTyped = node.type.kind !== 'unknown' && !node.optional && !field?.model.hasDefault && fill === undefined;
  const isSilenced = isSilencedWhenAbsent(node);
  if (field === undefined) {
    const demand = isTyped && form !== 'text' && phase === 'sent' ? new Site(typeWording(node), node) : undefined;
    return isSilenced ? { is: 'allowed' } : { is: 'judged', demand, demandOfType: undefined };
  }

  const missing = (rule: typeof Required): Site => new Site(absenceWording(node) ?? rule['~rule'](), node);
  const demand =
    form === 'json' && refusesAbsence(node) ? missing(hasRule(node, 'nullable') ? Present : Required) : undefined;
  const demandOfType = isTyped && isDemanded(node) ? missing(Required) : undefined;
  if (form === 'text' && isImpliedInText(node)) return { is: 'implied', demand, demandOfType };
  const isAsked =
    rules.presence.length + rules.whenAbsent.length + rules.onDefault.length > 0 ||
    rules.nestsDefault ||
    (fill === false && rules.checks.length > 0);
  if (!isSilenced && (isAsked || demand || demandOfType)) return { is: 'judged', demand, demandOfType };
  return { is: isLeftAlone ? 'skipped' : 'allowed' };
}
