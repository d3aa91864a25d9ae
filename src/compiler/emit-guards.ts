import { isStructure } from '../model/field-type.js';
import { fieldOf, type RuleNode } from '../rule-set/rule-set.js';
import { trims } from './converters.js';
import { sitesOf } from './emit-rules.js';
import type { Mode } from './mode.js';
import { literal, type Program } from './program.js';
import type { Site } from './site.js';

/** True for the values that need no conversion, which in JSON is nearly all of them. */
export function guardFor(node: RuleNode, value: string, { form }: Mode): string {
  const { type } = node;
  switch (type.kind) {
    case 'string':
      return trims(node, form) ? 'false' : `typeof ${value} === 'string'`;
    case 'boolean':
      return `typeof ${value} === 'boolean'`;
    case 'number':
      return `Number.isFinite(${value})`;
    case 'int':
      return `Number.isSafeInteger(${value})`;
    case 'array':
      return form === 'text' ? 'false' : `Array.isArray(${value})`;
    case 'class':
    case 'object':
      return form === 'text'
        ? 'false'
        : `typeof ${value} === 'object' && ${value} !== null && !Array.isArray(${value})`;
    case 'literal':
    case 'enum': {
      const same =
        type.kind === 'literal'
          ? type.values
          : type.cases.all.flatMap((each) => (each[type.cases.by] === each.member ? [each.member] : []));
      const texts = same.filter((each) => typeof each === 'string').slice(0, 8);
      return texts.map((text) => `${value} === ${literal(text)}`).join(' || ') || 'false';
    }
    default:
      return String(type.kind === 'unknown');
  }
}

/** Only a check that looks at nothing but its value, and does nothing else, may be asked twice. */
function isRepeatable({ bound, rule: { definition } }: Site): boolean {
  return !bound?.wantsContext && !bound?.isAsync && !definition.fromApp && !definition.foreign?.needsObject;
}

/**
 * For a plain scalar, an expression that is true when it is valid as it stands. The code that converts and reports then
 * goes into a function of its own, which leaves the walk small enough for the optimiser to inline.
 */
export function quickTestFor(program: Program, node: RuleNode, value: string, mode: Mode): string | undefined {
  const { kind } = node.type;
  const field = fieldOf(node)?.model;
  const guard = guardFor(node, value, mode);
  if (mode.form === 'text' || guard === 'false' || kind === 'unknown' || isStructure(kind)) return undefined;
  if (field?.cast || field?.transformsIn.length) return undefined;

  const { exclusions, presence, checks } = sitesOf(node, mode);
  if (exclusions.length > 0 || ![...presence, ...checks].every(isRepeatable)) return undefined;
  // Apart from blank text, a value that has its type is there.
  const asked = [...presence.filter(({ rule }) => kind === 'string' || !rule.options.inferred), ...checks];
  const passes = asked.map(({ rule, bound }) =>
    rule.definition.surely
      ? `${program.bind(rule.definition.surely)}(${value})`
      : `${program.bind(bound?.check)}(${value}) === true`,
  );
  const isValid = [`(${guard})`, ...passes].join(' && ');
  return field && node.optional && presence.length === 0 ? `${value} === undefined || ${isValid}` : isValid;
}
