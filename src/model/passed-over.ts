import type { Doubt } from '../errors/warning.js';
import { lineageOf } from './declarations.js';
import type { Class } from './field-type.js';
import type { MergedClass, MergedProperty } from './merge-layers.js';
import { ownUnread } from './reflected.js';

function isMethod(target: Class, name: string): boolean {
  const own = lineageOf(target).map((layer) => Object.getOwnPropertyDescriptor(layer.prototype, name));
  return name !== 'constructor' && typeof own.findLast(Boolean)?.value === 'function';
}

/** For a member that looks like a field, and is none. */
function whyNoInput(target: Class, { name, rules, isOffLimits, reflected, ignored }: MergedProperty): string | false {
  if (isOffLimits && reflected)
    return 'It is not public in an ancestor, so it is no input here either. Make it public there, or add @Ignore().';
  const isRuledMethod = rules.length > 0 && !ignored && isMethod(target, name);
  return isRuledMethod && 'A method is no input, so its rules see no value. Make it a property, or remove them.';
}

export const nonInputDoubts = (target: Class, { properties }: MergedClass): Doubt[] =>
  [...properties.values()].flatMap((property): Doubt[] => {
    const problem = whyNoInput(target, property);
    return problem ? [{ code: 'unclaimed', message: `${property.declaredBy.name}.${property.name}: ${problem}` }] : [];
  });

/** A type that is not resolved lacks keys in output too. The audit reports the doubts that concern only input. */
export const unresolvedDoubts = ({ properties }: MergedClass): Doubt[] =>
  [...properties.values()].flatMap(({ declaredBy, name, reflected, ignored, doubts = [] }) =>
    doubts
      .filter(({ code }) => code === 'unresolved-type' && reflected && !ignored)
      .map(({ code, message }) => ({ code, message: `${declaredBy.name}.${name}: ${message}` })),
  );

/** Where class fields are not defined, only the transform can tell of a property with no decorator and no value. */
export function unreadDoubts(target: Class, { properties }: MergedClass): Doubt[] {
  const problem =
    'This property has no declaration, and its type was not read, so it is neither checked nor kept. Add @Field(type), or @Ignore() if it is no input, or let its class extend Data without a cast.';
  return lineageOf(target)
    .flatMap(ownUnread)
    .filter(([name]) => !properties.has(name))
    .map(([name, place]) => ({ code: 'unread-property', message: `${target.name}.${name}: ${problem} (${place})` }));
}
