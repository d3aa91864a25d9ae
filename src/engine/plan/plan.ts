import { definitionErrorAt, locateErrors } from '../../errors/definition-error.js';
import { classOptionsOf } from '../../model/declarations.js';
import type { Class } from '../../model/field-type.js';
import { isMoment } from '../../model/field-type.js';
import { hooksOf } from '../../model/hooks.js';
import type { Options } from '../../model/options.js';
import { withInner } from '../../model/rule.js';
import { hasWrittenRules, isSwitchable, type RuleSet } from '../../rule-set/rule-set.js';
import { isAsyncFunction } from '../../values/objects.js';
import { type Limits, limitsOf } from '../limits.js';
import type { Mode } from '../mode.js';
import { converterFor } from './converters.js';
import { sitesOf } from './site.js';
import type { Acceptor, Step } from './step.js';
import { Steps } from './step.js';

/** A rule set made ready for one form of input. */
export interface Plan {
  readonly ruleSet: RuleSet;
  readonly mode: Mode;
  readonly root: Step;
  /** The generated function, where there is one. Null until the first input. */
  accept: Acceptor | undefined | null;
  readonly limits: Limits;
  /** Names a rule or a hook that is async, if there is one. */
  readonly asyncPart: string | undefined;
  readonly needs: readonly { readonly option: keyof Options; readonly rule: string; readonly label: string }[];
  /** The outermost class, if it has a `prepare` hook. */
  readonly preparer: Class | undefined;
  readonly hasAfterHook: boolean;
  readonly hasTexts: boolean;
  readonly readsTime: boolean;
}

/** Binds every written rule, so that a mistake in one shows now and not at the first request that reaches it. */
export function makePlan(ruleSet: RuleSet, mode: Mode, compile: Steps['compile']): Plan {
  const { root, shapes, nodes, options } = ruleSet;
  const ruled = nodes.filter(hasWrittenRules);
  for (const node of ruled) locateErrors(node.owner?.label ?? '', () => converterFor(node, mode));
  const judged = mode.rules ? ruled : [];
  const sites = judged
    .map(sitesOf)
    .flatMap(({ exclusions, presence, beforeCast, checks }) => [...exclusions, ...presence, ...beforeCast, ...checks]);
  const asyncSite = sites.find(({ isAsync }) => isAsync);
  const looksAround =
    sites.some(({ wantsContext }) => wantsContext) ||
    shapes.some(({ fields }) => fields.some(({ model }) => isSwitchable(model) || model.computed));
  const classes = shapes.flatMap((shape) => (shape.model ? [shape.target] : []));
  const asyncHook =
    mode.rules && classes.find((each) => [hooksOf(each).prepare, hooksOf(each).after].some(isAsyncFunction));
  const rules = judged.flatMap(({ rules, owner }) =>
    rules.flatMap(withInner).map((rule) => ({ rule, label: owner?.label ?? '' })),
  );
  const limits = limitsOf(options);
  const target = root.owner ? undefined : root.shape?.target;
  return {
    ruleSet,
    mode,
    root: new Steps(limits, !looksAround, compile).of(root, mode),
    accept: null,
    limits,
    needs: rules.flatMap(({ rule: { name, definition }, label }) =>
      definition.needs ? [{ option: definition.needs, rule: name, label }] : [],
    ),
    asyncPart: asyncSite
      ? `${asyncSite.node?.owner?.label}: The rule "${asyncSite.rule.name}"`
      : asyncHook
        ? `${asyncHook.name}: A hook`
        : undefined,
    preparer: mode.rules && target && hooksOf(target).prepare ? target : undefined,
    hasAfterHook: Boolean(mode.rules && root.shape?.model && hooksOf(root.shape.target).after),
    hasTexts: [...classes, ...nodes.flatMap(({ owner }) => owner?.model.origin ?? [])].some((each) =>
      [hooksOf(each), classOptionsOf(each)].some(({ messages, labels }) => messages ?? labels),
    ),
    readsTime:
      nodes.some(({ type, owner }) => isMoment(type.kind) || owner?.model.cast) ||
      rules.some(({ rule }) => rule.definition.stage === 'moment' || rule.is('date_format')),
  };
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
