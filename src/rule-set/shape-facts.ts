import { mayHaveLogic } from '../guesses/constructor-logic.js';
import { classOptionsOf, lineageOf, ownDeclarations } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import { ownReflection } from '../model/reflected.js';
import { definedOnly } from '../values/objects.js';
import { nodesIn, type RuleNode, type Shape } from './rule-set.js';

/** Standard decorators are compiled into a constructor, so only the transform can tell that they are all ours. */
function hasLogic(layer: Class): boolean {
  if (ownReflection(layer)?.plain) return false;
  const derivation = ownDeclarations(layer).find((declarations) => declarations.derivation);
  return derivation === undefined && mayHaveLogic(layer);
}

/**
 * `new` defines every field as `undefined` first. That is slow, and an optional field's key must then be deleted, which
 * is slower. So the constructor is skipped where defining fields is all that it does.
 */
export function onlyDefinesFields({ target, model, fields }: Shape): boolean {
  const hasOthers = model?.initialKeys.some((key) => !fields.some((field) => field.model.name === key));
  return model !== undefined && !hasOthers && !lineageOf(target).some(hasLogic);
}

const changesFields = ({ fields }: Shape): boolean =>
  fields.some(
    ({ model, inputName }) =>
      inputName !== model.name || model.cast || model.load || model.cleaners || model.transformsIn.length > 0,
  );

/** Whether an instance differs from the input that it is made of: by a name, a cast or an enum's spelling. */
export function differsFromInput(shape: Shape): boolean {
  const reached = new Set<RuleNode>(shape.fields.map(({ node }) => node));
  for (const node of reached) {
    // A nested instance answers for itself.
    if (node.type.kind === 'class') continue;
    if (
      node.key ||
      (node.type.kind === 'enum' && node.type.cases.by === 'name') ||
      (node.shape && changesFields(node.shape))
    )
      return true;
    for (const inner of nodesIn(node)) reached.add(inner);
  }
  return changesFields(shape);
}

/** The options from outside its class that an instance needs for its output, since `JSON.stringify` passes none. */
export function optionsToRemember({ model, target, options }: Shape): Shape['options'] | undefined {
  const own = classOptionsOf(target);
  const { naming, enums } = options;
  const unknownKeys = options.unknownKeys === 'keep' && own.unknownKeys !== 'keep' ? 'keep' : undefined;
  const differs = naming !== own.naming || enums !== own.enums || unknownKeys !== undefined;
  return model && differs ? definedOnly({ naming, enums, unknownKeys }) : undefined;
}
