import { foreignReader } from '../interop/foreign-reader.js';
import { isDescribed } from '../model/class-model.js';
import type { ResolvedType } from '../model/field-type.js';
import type { Options } from '../model/options.js';
import type { AppliedRule } from '../model/rule.js';
import { COMMON_URL, urlDefinition } from '../model/type-definitions.js';
import { COMMON_SCHEMES } from '../wire/url.js';

// How a node's cast, rules and options change the type that was declared for it.

/** A cast may make an object of a class that has no fields to check, such as `URL` or the app's `Money`. */
export function opaqueWhereUndescribed(type: ResolvedType): ResolvedType {
  return type.kind === 'class' && !isDescribed(type.target, foreignReader({}))
    ? { kind: 'instance', target: type.target }
    : type;
}

/** To TypeScript, the cases of an enum without values are numbers. Their names stay, as output has those. */
export function underOptions(type: ResolvedType, { exact }: Options): ResolvedType {
  if (!exact || type.kind !== 'enum') return type;
  const isPure = type.cases.all.every(({ name, value, member }) => name === value && typeof member === 'number');
  return isPure ? { ...type, cases: { ...type.cases, takesNumbers: true } } : type;
}

/** A `URL` also takes the schemes that its rule `url` names. Only the rule refuses the common ones, as `from` runs none. */
export function withSchemes(type: ResolvedType, rules: readonly AppliedRule[]): ResolvedType {
  if (type.kind !== 'instance' || type.definition !== COMMON_URL) return type;
  const named = rules.flatMap((rule) => (rule.is('url') ? rule.args.flat() : []));
  const others = named.map((each) => String(each).toLowerCase()).filter((each) => !COMMON_SCHEMES.includes(each));
  return others.length > 0 ? { ...type, definition: urlDefinition([...COMMON_SCHEMES, ...others]) } : type;
}
