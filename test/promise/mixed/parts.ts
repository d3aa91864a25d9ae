/** Every type in a description, from the outside in. A part may be changed before the parts inside it are listed. */
export function* partsOf(type) {
  yield type;
  const inner = [type.parent, type.item, type.key, type.inner, type.wire, type.rest, type.items, type.members];
  for (const part of [...inner.flat(), ...(type.fields ?? []).map((field) => field.type)])
    if (part) yield* partsOf(part);
}

export const allFields = (root) => [...partsOf(root)].flatMap(({ fields }) => fields ?? []);

/** The drawn options of the route and of each class. */
export const allOptions = ({ root, options }) => [options, ...[...partsOf(root)].flatMap((part) => part.options ?? [])];

export function dropRules(field, pattern) {
  if (field.rules) field.rules = field.rules.filter(({ rule }) => !pattern.test(rule));
}

/** The types that a value may have, with unions, `nullable` and `optional` opened. */
export const choicesOf = (type) => (type.members ?? (type.inner && [type.inner]))?.flatMap(choicesOf) ?? [type];
