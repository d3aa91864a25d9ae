import { report } from '../errors/warning.js';
import { foreignReader } from '../interop/foreign-reader.js';
import { isDescribed } from '../model/class-model.js';
import { lineageOf } from '../model/declarations.js';
import type { Class, FieldType } from '../model/field-type.js';
import { resolveType } from '../model/resolve-type.js';
import { fieldOf, nodesFrom, type RuleNode } from '../rule-set/rule-set.js';

function classesIn(declared: FieldType): Class[] {
  const { type } = resolveType(declared);
  return type.kind === 'union' ? type.members.flatMap(classesIn) : type.kind === 'class' ? [type.target] : [];
}

/** `@Field`, the type in the source and a rule that implies a type beat class-transformer's `@Type`, whose class may have more rules. */
export function checkOverruledType(node: RuleNode): void {
  const field = fieldOf(node);
  if (!field?.model.element || field.model.cast) return;
  const inside = nodesFrom(node, ({ shape }) => !shape);
  const made = inside.flatMap(({ type }) => (type.kind === 'class' ? lineageOf(type.target) : []));
  const unused = classesIn(field.model.element()).find(
    (each) => !made.includes(each) && isDescribed(each, foreignReader({})),
  );
  if (unused === undefined) return;
  report(
    'overruled',
    `${field.label}: @Type names ${unused.name}, but the field's own type does not, so the rules of ${unused.name} never run. Declare it as that class.`,
  );
}
