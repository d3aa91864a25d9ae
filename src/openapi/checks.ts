import type { Parser } from '../express/routes/layers.js';
import { routeFor, skips, sourceFor } from '../express/routes/route-spec.js';
import type { ValidatedRoute } from '../express/routes/route-table.js';
import type { Class } from '../model/field-type.js';
import type { InputSource, OptionLayers, Options } from '../model/options.js';
import { filledFields, needsServerValue } from '../rule-set/loads.js';
import { membersOf, type RuleNode, type RuleSet, type ShapeField } from '../rule-set/rule-set.js';

/** One validator, as it acts on one method of a route. */
export interface Check {
  readonly spec: ValidatedRoute['checks'][number]['spec'];
  readonly layers: OptionLayers;
  readonly options: Options;
  readonly settings: ValidatedRoute['checks'][number]['settings'];
  readonly input?: Input;
}

export interface Input extends RuleSet {
  /** Those whose `authorize` is asked. */
  readonly classes: readonly Class[];
  readonly from: InputSource;
  /** Its route's path, with that route's names for the parameters. */
  readonly path: string;
  /** The body parsers before it. */
  readonly parsers: readonly Parser[];
}

/** The validators that do not let this method pass. */
export function checksOf({ method, path, checks }: ValidatedRoute): Check[] {
  return checks.flatMap(({ spec, app, settings, parsers }) => {
    const { layers, options, setup } = routeFor(spec, app);
    if (skips(spec, options, method, () => false)) return [];
    const input = setup && {
      ...setup.json.ruleSet,
      classes: setup.classes,
      from: sourceFor(spec, options, method),
      path,
      parsers,
    };
    return [{ spec, layers, options, settings, input }];
  });
}

/** The fields of an object, or of each object in a union. */
export const topFields = (root: RuleNode): ShapeField[] =>
  membersOf(root).flatMap(({ shape }) => shape?.fields.filter(({ model }) => !model.computed) ?? []);

/** The statuses that a missing server's value is answered with. With `orOptional`, also those that a required field would have. */
export const missingStatuses = (input: RuleSet, orOptional = false): number[] =>
  filledFields(input).flatMap((field) => {
    const { source } = field.model;
    return source?.from === 'server' && source.missing && (orOptional || needsServerValue(field)) ? source.missing : [];
  });
