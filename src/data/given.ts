import type { Environment } from '../engine/run.js';
import { DefinitionError, definitionErrorAt } from '../errors/definition-error.js';
import { isFromServer, isHandedOver } from '../model/handed-over.js';
import type { Options } from '../model/options.js';
import { filledFields, needsServerValue } from '../rule-set/loads.js';
import type { RuleSet, ShapeField } from '../rule-set/rule-set.js';
import { getOwn } from '../values/objects.js';

/** What stands in for a request outside Express. */
export function givenIn(ruleSet: RuleSet, { given = {} }: Options): Pick<Environment, 'readSource' | 'handedOver'> {
  const fields = filledFields(ruleSet);
  const stray = Object.keys(given).find((name) => !fields.some(({ model }) => model.name === name));
  if (stray !== undefined)
    throw new DefinitionError(`The option given has "${stray}", which is no field with a @From decorator or @Load.`);

  const readSource = ({ model }: ShapeField): unknown => getOwn(given, model.name);
  const handedOver = new Map<ShapeField, unknown>();
  for (const field of fields.filter(({ model }) => isHandedOver(model))) {
    const value = readSource(field);
    if (value !== undefined && value !== null) handedOver.set(field, value);
    else if (isFromServer(field.model) && needsServerValue(field))
      throw definitionErrorAt(field.label, `There is no request here. Pass the option given: { ${field.model.name} }.`);
  }
  return { readSource, handedOver };
}
