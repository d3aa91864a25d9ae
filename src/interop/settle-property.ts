import type { MergedProperty } from '../model/merge-layers.js';
import type { Options } from '../model/options.js';
import type { PathRule } from '../model/rule.js';

/** Only the two libraries' decorators speak of the property. */
const isForeign = ({ reflected, origin, statements }: MergedProperty): boolean =>
  !reflected && !origin && statements.every((each) => 'rule' in each && each.rule.definition.foreign);

const isDefinedRule = ({ path, rule }: PathRule): boolean =>
  path.length === 0 && rule.name === 'isDefined' && !rule.definition.foreign?.inactive;

/** What the two libraries' decorators mean for a property once its class and all the ancestors have had their say. */
export function settleProperty(merged: MergedProperty, options: Options): MergedProperty {
  if (!isForeign(merged) && !merged.constrained && !merged.outsideGroups) return merged;
  const property = Object.assign({}, merged);
  if (isForeign(property) && !property.constrained) {
    property.unchecked = property.optional = true;
    property.mayBeUntyped = options.whitelist || options.unknownKeys === 'keep' || options.excludeExtraneousValues;
    // `@Exclude({ toPlainOnly: true })` marks a secret, such as a hash. It does not invite a client to send one.
    const isInvited = options.unknownKeys === 'keep' || (options.excludeExtraneousValues && property.exposed);
    if (property.hidden && !isInvited) property.stripped = true;
  }
  if (options.whitelist && isForeign(property) && !property.isListed) property.stripped = true;
  const maySkip = property.constrained && !property.rules.some(isDefinedRule);
  if (maySkip && options.skipUndefinedProperties) property.optional = true;
  if ((maySkip && options.skipMissingProperties) || (property.outsideGroups && property.hasCondition && !property.type))
    property.optional = property.nullable = property.skipsNullish = true;
  if (options.stopAtFirstError && isForeign(property)) property.rules = property.rules.toReversed();
  return property;
}
