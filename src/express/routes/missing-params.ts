import { report } from '../../errors/warning.js';
import { hooksOf } from '../../model/hooks.js';
import type { InputSource, Options } from '../../model/options.js';
import {
  isDemanded,
  isSwitchable,
  membersOf,
  type RuleSet,
  type Shape,
  type ShapeField,
} from '../../rule-set/rule-set.js';

/** The fields that only a route parameter can fill. A `prepare` hook may fill those of `validateParams` too. */
export function paramFields({ root }: RuleSet, shape: Shape, from: InputSource): ShapeField[] {
  const readsAll =
    from === 'params' &&
    membersOf(root).some((node) => node.shape === shape) &&
    !(shape.model && hooksOf(shape.target).prepare);
  return shape.fields.filter(({ model }) =>
    model.source ? model.source.from === 'params' : readsAll && !model.computed,
  );
}

/** Those without which no request passes. A validator on several routes may have optional ones for some of them. */
export function neededParams(ruleSet: RuleSet, from: InputSource, has: (name: string) => boolean): ShapeField[] {
  const lacking = (shape: Shape | undefined): ShapeField[] =>
    (shape ? paramFields(ruleSet, shape, from) : []).filter(
      ({ node, model, inputName }) => isDemanded(node) && !isSwitchable(model) && !has(inputName),
    );
  const unions = [ruleSet.root, ...ruleSet.nodes].flatMap(({ members }) => (members ? [members] : []));
  const hasWayOut = (shape: Shape): boolean =>
    unions.some(
      (members) =>
        members.some((each) => each.shape === shape) && members.some((each) => lacking(each.shape).length === 0),
    );
  return ruleSet.shapes.flatMap((shape) => {
    const fields = lacking(shape);
    return fields.length > 0 && hasWayOut(shape) ? [] : fields;
  });
}

/** The names in an Express path or pattern, optional ones too. */
export const paramsIn = (path: unknown): string[] =>
  [...String(path).matchAll(/[:*<](?:"([^"]+)"|([\p{ID_Continue}$]+))/gu)].map(
    ([, quoted, plain]) => quoted ?? plain ?? '',
  );

export function reportMissingParams(route: string, fields: readonly ShapeField[], options: Options): void {
  for (const { label, inputName } of fields)
    report(
      'missing-param',
      `${label}: The route ${route} has no parameter "${inputName}". Name the one that it has, as in @FromParam('id'), or change the path. A parameter of a router's own path needs Router({ mergeParams: true }).`,
      options,
    );
}
