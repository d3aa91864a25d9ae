import { report, reportingAs } from '../errors/warning.js';
import { classOptionsOf } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import type { Options } from '../model/options.js';
import { SHAPES_RULE_SET } from '../model/options.js';
import { hasWrittenRules, type RuleSet } from '../rule-set/rule-set.js';
import { PER_CLASS } from '../rule-set/shape-options.js';
import { deepEqual } from '../values/equality.js';
import { getOwn } from '../values/objects.js';
import { checkClaims } from './claims.js';
import { checkContradictions } from './contradictions.js';
import { checkAuthorize, checkHooks, outermostShapes } from './hooks.js';
import { checkOverruledType } from './overruled-type.js';
import { checkRuleArguments } from './rule-arguments.js';
import { checkEnumSpelling, checkMixedOptions, checkSourceType } from './source-types.js';
import { checkNamesIn, checkOwnTexts } from './text-keys.js';

/** Reports what is declared in a rule set and cannot act, or may not act as it was meant. */
export function auditRuleSet(ruleSet: RuleSet): void {
  reportingAs(ruleSet.options, () => {
    for (const node of ruleSet.nodes) {
      if (hasWrittenRules(node)) {
        checkRuleArguments(node, ruleSet);
        checkContradictions(node);
      }
      checkSourceType(node);
      checkEnumSpelling(node);
      checkMixedOptions(node, ruleSet);
      checkOverruledType(node);
    }
    for (const shape of ruleSet.shapes) {
      checkClaims(shape);
      if (shape.model === undefined) continue;
      checkHooks(shape, ruleSet);
      checkOwnTexts(shape, ruleSet);
    }
  });
}

/** A nested class's own word on these holds for its fields. */
const ANYWHERE: readonly string[] = [...PER_CLASS, 'messages', 'labels', 'warnings'];
/** These are about a request as a whole, so a class inside another has them for the routes that it is the body of. */
const PER_REQUEST: readonly string[] = [
  'from',
  'methods',
  'errorFormat',
  'onError',
  'precognition',
  'maxErrors',
  'locale',
  'locales',
];

function checkNestedOptions({ root, shapes, classOptions }: RuleSet, route: Options): void {
  const outermost = outermostShapes(root);
  for (const shape of shapes.filter(({ model }) => model)) {
    for (const [key, value] of Object.entries(classOptionsOf(shape.target))) {
      const isSettled = getOwn(route, key) !== undefined || deepEqual(getOwn(classOptions, key), value);
      if (
        isSettled ||
        !SHAPES_RULE_SET.has(key) ||
        ANYWHERE.includes(key) ||
        (PER_REQUEST.includes(key) && !outermost.includes(shape))
      )
        continue;
      report(
        'option-not-used',
        `${shape.target.name}: Its option ${key} does not act, as the class is only a part of the input. Give the option to the route.`,
      );
    }
  }
}

/** The same for what depends on a route's own options. `asked` are the classes whose `authorize` it asks. */
export function auditRoute(ruleSet: RuleSet, route: Options, asked?: readonly Class[]): void {
  reportingAs(ruleSet.options, () => {
    checkNamesIn(route, ruleSet);
    checkNestedOptions(ruleSet, route);
    if (asked) checkAuthorize(ruleSet, asked);
  });
}
