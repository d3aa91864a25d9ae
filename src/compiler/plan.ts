import { definitionErrorAt } from '../errors/definition-error.js';
import { classOptionsOf } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import { hooksOf } from '../model/hooks.js';
import type { Options } from '../model/options.js';
import type { AppliedRule } from '../model/rule.js';
import type { RuleSet } from '../rule-set/rule-set.js';
import { isAsyncFunction } from '../wire/objects.js';
import { compile } from './compile.js';
import { type Mode, modeKey } from './mode.js';
import { type Limits, limitsOf, type Walk } from './program.js';

/** A class compiled for one set of options and one form of input. */
export interface Plan {
  readonly target: Class;
  readonly ruleSet: RuleSet;
  readonly mode: Mode;
  readonly walk: Walk;
  readonly limits: Limits;
  /** Names a rule or a hook that is async, if there is one. */
  readonly asyncPart: string | undefined;
  readonly needs: readonly { readonly option: keyof Options; readonly rule: string; readonly label: string }[];
  readonly prepares: boolean;
  readonly hasTexts: boolean;
}

const withInner = (rule: AppliedRule): AppliedRule[] => [
  rule,
  ...(rule.definition.inner?.(...rule.args) ?? []).flatMap(withInner),
];

function makePlan(ruleSet: RuleSet, mode: Mode): Plan {
  const { root, shapes, nodes } = ruleSet;
  const { target } = root;
  const limits = limitsOf(root.options);
  const { walk, asyncSites } = compile(ruleSet, mode, limits);
  const classes = shapes.flatMap((shape) => (shape.model ? [shape.target] : []));
  const [asyncSite] = asyncSites;
  const asyncHook =
    mode.rules && classes.find((each) => [hooksOf(each).prepare, hooksOf(each).after].some(isAsyncFunction));
  const needs = (mode.rules ? nodes : []).flatMap(({ rules, owner }) =>
    rules
      .flatMap(withInner)
      .flatMap(({ name, definition }) =>
        definition.needs ? [{ option: definition.needs, rule: name, label: owner?.label ?? '' }] : [],
      ),
  );
  return {
    target,
    ruleSet,
    mode,
    walk,
    limits,
    needs,
    asyncPart: asyncSite
      ? `${asyncSite.node?.owner?.label}: The rule "${asyncSite.rule.name}"`
      : asyncHook
        ? `${asyncHook.name}: A hook`
        : undefined,
    prepares: mode.rules && hooksOf(target).prepare !== undefined,
    hasTexts: classes.some((each) =>
      [hooksOf(each), classOptionsOf(each)].some(({ messages, labels }) => messages ?? labels),
    ),
  };
}

const plans = new WeakMap<RuleSet, Plan[]>();

export function planFor(ruleSet: RuleSet, mode: Mode): Plan {
  const known = plans.get(ruleSet)?.[modeKey(mode)];
  if (known) return known;
  const byMode = plans.get(ruleSet) ?? [];
  const plan = makePlan(ruleSet, mode);
  byMode[modeKey(mode)] = plan;
  plans.set(ruleSet, byMode);
  return plan;
}

export function checkNeeds({ needs }: Plan, options: Options): void {
  const unmet = needs.length > 0 && needs.find(({ option }) => options[option] === undefined);
  if (unmet) {
    throw definitionErrorAt(
      unmet.label,
      `The rule "${unmet.rule}" needs the option \`${unmet.option}\`. Pass it to typedRequests(), to the route or to safeParse().`,
    );
  }
}
