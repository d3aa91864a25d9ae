import type { MergedProperty } from '../model/merge-layers.js';
import type { Options } from '../model/options.js';

/** Only class-transformer's decorators speak of the property. */
const isUnchecked = ({ constrained, reflected, origin, statements }: MergedProperty): boolean =>
  !constrained && !reflected && !origin && statements.length === 0;

/** What the two libraries' decorators mean for a property once its class and all the ancestors have had their say. */
export function settleProperty(merged: MergedProperty, { unknownKeys }: Options): MergedProperty {
  const property = { ...merged };
  if (isUnchecked(property)) {
    property.unchecked = property.optional = true;
    // `@Exclude({ toPlainOnly: true })` marks a secret, such as a hash. It does not invite a client to send one.
    if (property.hidden && unknownKeys !== 'keep') property.stripped = true;
  }
  if (property.outsideGroups && property.hasCondition && !property.type)
    property.optional = property.nullable = property.skipsNullish = true;
  return property;
}
