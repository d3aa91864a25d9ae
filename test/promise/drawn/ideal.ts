// The value that a handler would get if no rule stood in the way. An audit of it tells whether the input is valid.
import { audit, auditMember, type Finding, isExcluded, isOff, scopeOf, undeclaredIn } from './audit';
import { classes } from './build-class';
import { isShape } from './draw-class';
import { containerOf, fillOf, impliedInText, MISFIT, readField, readScalar } from './reading';

function idealField(field, at) {
  const { scope, options } = at;
  const { sent, given } = readField(field, scope.sent, options);
  const fill = scope.isPartial ? undefined : fillOf(field);
  if (isExcluded(field, scope)) return fill;
  if (sent === undefined) {
    const implied = scope.isPartial ? undefined : impliedInText(field, options);
    return implied ? ideal(field.type, implied, at) : fill;
  }
  const value = given === null && field.nullable ? null : ideal(field.type, given, at);
  return value === MISFIT && isOff(field, scope) ? fill : value;
}

function idealShape(shape, sent, at) {
  const got = shape.kind === 'class' ? Object.create(classes.get(shape).prototype) : {};
  const scope = scopeOf(shape, sent, got, at);
  for (const field of shape.fields) {
    const value = idealField(field, { ...at, scope, field, isDeep: scope.isDeep && isShape(field.type) });
    if (value !== undefined) got[field.name] = value;
  }
  if (at.options.unknownKeys === 'keep') for (const key of undeclaredIn(sent, shape, at.options)) got[key] = sent[key];
  return got;
}

function idealUnion(union, given, at) {
  for (const member of union.members) {
    const value = ideal(member, given, at);
    if (auditMember(union, member, given, value, at).length === 0) return value;
  }
  return MISFIT;
}

function ideal(type, given, at) {
  if (type.members) return idealUnion(type, given, at);
  if (!(type.item || type.items || type.fields)) return readScalar(type, given, at.options);
  const sent = containerOf(type, given, at.options, at.field);
  if (sent === MISFIT || (type.items && type.items.length !== sent.length)) return MISFIT;
  if (type.fields) return idealShape(type, sent, at);
  const inside = { ...at, isDeep: false, field: undefined };
  const entries = Object.keys(sent).map(
    (key) => [key, ideal(type.item ?? type.items[key], sent[key], inside)] as const,
  );
  if (type.kind === 'record') return Object.fromEntries(entries);
  if (type.kind === 'map') return new Map(entries);
  const items = entries.map(([, item]) => item);
  return type.kind === 'set' ? new Set(items) : items;
}

/** What stands between an input and its acceptance. Empty where it must be accepted. */
export function objections({ root, options, input }): Finding[] {
  const at = { options, path: [] };
  return audit(root, input, ideal(root, input, at), at);
}
