import { execute } from '../engine/execute.js';
import { FROM_TEXT } from '../engine/mode.js';
import { makePlan, type Plan } from '../engine/plan/plan.js';
import type { Environment } from '../engine/run.js';
import { RequestError } from '../errors/request-error.js';
import type { Loading } from '../model/declarations.js';
import { applyNaming } from '../model/naming.js';
import type { InputSource } from '../model/options.js';
import { filledFields } from '../rule-set/loads.js';
import { membersOf, type RuleNode, type RuleSet, type Shape, type ShapeField } from '../rule-set/rule-set.js';
import { loadRule } from '../rules/load.js';
import type { Dictionary } from '../values/objects.js';
import { remembering } from '../values/remember.js';

/** The `@Load` fields whose key is in the path. */
export function pathRecordFields(ruleSet: RuleSet, from: InputSource): ShapeField[] {
  const isOutermost = ({ shape }: ShapeField): boolean => membersOf(ruleSet.root).some((node) => node.shape === shape);
  return filledFields(ruleSet).filter(
    (field) =>
      field.model.load &&
      (field.model.source ? field.model.source.from === 'params' : from === 'params' && isOutermost(field)),
  );
}

function tellingRefusal(node: RuleNode, load: Loading): RuleNode {
  const rules = node.rules.map((rule) => (rule.definition.loads ? loadRule(load, true) : rule));
  return { ...node, rules, item: node.item && tellingRefusal(node.item, load) };
}

/** For an object that has this field alone, as its record is asked for before any other rule runs. */
const planOf = remembering((field: ShapeField): Plan => {
  const { options } = field.shape;
  const fields: ShapeField[] = [];
  const shape: Shape = { target: Object, options, fields };
  const alone = { ...field, shape, model: { ...field.model, source: undefined, conditions: [] } };
  alone.node = { ...tellingRefusal(field.node, field.model.load as Loading), owner: alone };
  fields.push(alone);
  const root: RuleNode = { type: { kind: 'object', fields: {} }, shape, rules: [], optional: false };
  return makePlan(
    { root, options, classOptions: undefined, shapes: [shape], nodes: [root, alone.node] },
    FROM_TEXT,
    () => undefined,
  );
});

/** A key that is no key names no record either. */
export async function loadFromPath(field: ShapeField, key: unknown, environment: Environment): Promise<unknown> {
  const { options, layers, req } = environment;
  const { data } = await execute(planOf(field), { [field.inputName]: key }, { options, layers, req });
  if (data !== undefined) return (data as Dictionary)[field.model.name];
  throw new RequestError(404, `There is no such ${applyNaming(field.model.name, 'kebab-case').replaceAll('-', ' ')}.`);
}
