import { DefinitionError, definitionErrorAt } from '../errors/definition-error.js';
import { isFromServer, isHandedOver } from '../model/handed-over.js';
import { resolveType } from '../model/resolve-type.js';
import { loadRule } from '../rules/load.js';
import { remembering } from '../values/remember.js';
import { nodesFrom, type RuleSet, type ShapeField } from './rule-set.js';

const MARKERS = ['nullable', 'sometimes'];

function problemWith({ model, shape }: ShapeField): string | undefined {
  const isConverted = model.cast?.in !== undefined || model.transformsIn.length > 0;
  if (model.computed) return 'A getter cannot be filled. Make it a property.';
  if (isFromServer(model)) {
    const isChecked = model.rules.some(({ rule }) => !MARKERS.some((name) => rule.is(name)));
    return isChecked || isConverted || model.cleaners || model.load || model.conditions.length > 0
      ? "@FromServer hands the server's value over as it is. To check, convert or look it up, use @FromRequest."
      : undefined;
  }
  if (isConverted) return '@Load takes the key in its own type. To change that first, use @Clean or defineType.';
  if (shape.model?.parameters?.includes(model.name))
    return 'The record is found after the constructor has run. Make it a property that is no parameter.';
  return undefined;
}

/** Ends the rules of a `@Load` field's key with the one that finds its record. */
export function settleHandedOver(field: ShapeField): void {
  if (!isHandedOver(field.model)) return;
  const problem = problemWith(field);
  if (problem) throw definitionErrorAt(field.label, problem);
  const { load } = field.model;
  const key = load?.each ? field.node.item : field.node;
  if (load && key) Object.assign(key, { rules: [...key.rules, loadRule(load)] });
}

/** `@Clean` would be given keys, and what it gives is taken to hold records. */
export function checkCleanedKeys({ nodes }: Pick<RuleSet, 'nodes'>): void {
  for (const cleaned of nodes.filter(({ cleaners }) => cleaners)) {
    const loaded = nodesFrom(cleaned).find(({ owner }) => owner?.model.load && owner !== cleaned.owner);
    if (loaded)
      throw new DefinitionError(
        `${cleaned.owner?.label}: @Clean runs before ${loaded.owner?.label} is loaded. Clean the fields inside it one by one.`,
      );
  }
}

/** The fields that something else than the input fills, or that hold a record. */
export const filledFields = remembering(({ shapes }: RuleSet): readonly ShapeField[] =>
  shapes.flatMap(({ fields }) => fields.filter(({ model }) => model.source || model.load)),
);

/** A partial class leaves out only what a client sends. */
export const needsServerValue = ({ model, node }: ShapeField): boolean =>
  !(model.optional || model.hasDefault || resolveType(model.type).optional) &&
  !node.rules.some((rule) => rule.is('nullable')) &&
  !model.rules.some(({ rule }) => rule.is('sometimes'));
