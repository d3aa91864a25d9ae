import { definitionErrorAt } from '../errors/definition-error.js';
import { absentValue, hasRule, isDemanded, type Shape, type ShapeField } from './rule-set.js';

/** A rule that can leave a field out would give the handler `undefined` where the source promises a value. */
export function checkPresence({ model, node, label }: ShapeField): void {
  if (!model.reflected || model.hasDefault || node.optional || node.type.kind === 'unknown') return;
  if (isDemanded(node) || absentValue(node) !== undefined || hasRule(node, 'sometimes')) return;
  const waiver = node.rules.find(({ definition }) => definition.waivesRequired);
  if (waiver)
    throw definitionErrorAt(
      label,
      `The rule "${waiver.name}" can leave it out. Mark it optional (${model.name}?:), or give it a default.`,
    );
}

export function checkUniqueNames({ fields }: Shape): void {
  const written = new Set<string>();
  for (const { outputName, model, label } of fields) {
    if (model.hidden) continue;
    if (written.has(outputName))
      throw definitionErrorAt(label, `Another field is also named "${outputName}". Rename one with @MapName.`);
    written.add(outputName);
  }
}
