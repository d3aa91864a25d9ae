import { locateErrors } from '../../errors/definition-error.js';
import { isDictionary, isList } from '../../model/field-type.js';
import type { AppliedRule, Check, Stage } from '../../model/rule.js';
import { hasRule, isCast, type RuleNode, rulesBeyondType } from '../../rule-set/rule-set.js';
import { absenceWording, judgesAbsence } from '../../rule-set/wording.js';
import { type BoundRule, bindRule, targetOf } from '../../rules/bind-rule.js';
import { remembering } from '../../values/remember.js';
import { bindAroundCast } from './around-casts.js';

const fails: Check = () => false;

/** A rule bound to its place. One that is not bound only words a failure. */
export class Site {
  readonly stage: Stage | undefined;
  readonly check: Check;
  readonly checkAll: BoundRule['checkAll'];
  readonly wantsContext: boolean;
  /** Also set once the check has returned a promise. */
  isAsync: boolean;
  /** With `bail`, async rules take turns. */
  round = 0;
  reportedAs: Site = this;

  constructor(
    readonly rule: AppliedRule,
    readonly node?: RuleNode,
    bound?: BoundRule,
  ) {
    this.stage = rule.definition.stage;
    this.check = bound?.check ?? fails;
    this.checkAll = bound?.checkAll;
    this.wantsContext = bound?.wantsContext ?? false;
    this.isAsync = bound?.isAsync ?? false;
  }

  /** It looks at nothing but its value, and does nothing else, so it may be asked twice. */
  get isPure(): boolean {
    return !this.wantsContext && !this.isAsync;
  }

  get measures(): boolean {
    return this.stage === 'size' || this.stage === 'limit';
  }

  with(check: Check): Site {
    return new Site(this.rule, this.node, { check, wantsContext: this.wantsContext, isAsync: false });
  }
}

/** A node's rules, bound to its type and sorted by when they run. */
export interface NodeSites {
  readonly exclusions: readonly Site[];
  readonly presence: readonly Site[];
  readonly whenAbsent: readonly Site[];
  /** On the value as it was sent, where a cast or a type's definition makes another of it. */
  readonly beforeCast: readonly Site[];
  readonly checks: readonly Site[];
  readonly bails: boolean;
}

export const NO_SITES: NodeSites = {
  exclusions: [],
  presence: [],
  whenAbsent: [],
  beforeCast: [],
  checks: [],
  bails: false,
};

function bindSites(node: RuleNode): NodeSites {
  const isConverted = isCast(node) || node.wire !== undefined;
  const bails = hasRule(node, 'bail') || node.owner?.shape.options.stopAtFirstError === true;
  const wording = absenceWording(node);
  const beforeCast: Site[] = [];
  const sites = rulesBeyondType(node).map((rule, index) => {
    const { bound, isAfterCast } = isConverted
      ? bindAroundCast(rule, node)
      : { bound: bindRule(rule, targetOf(node.type, node.rules)), isAfterCast: true };
    const site = new Site(rule, node, bound);
    if (bails) site.round = index;
    if (rule.definition.loads) site.round = Number.MAX_SAFE_INTEGER;
    if (wording && site.stage === 'presence' && rule.options.inferred) site.reportedAs = new Site(wording, node);
    if (!isAfterCast) beforeCast.push(site);
    return site;
  });
  const checks = sites.filter(({ stage }) => stage !== 'exclude' && stage !== 'presence');
  // An empty list is no less empty for having been sent as the text `[]`.
  const emptiness =
    isConverted && (isList(node.type.kind) || isDictionary(node.type.kind))
      ? node.rules.filter((rule) => rule.is('required') || rule.is('filled'))
      : [];
  const onResult = emptiness.map((rule) => new Site(rule, node, bindRule(rule, targetOf(node.type, node.rules))));
  return {
    exclusions: sites.filter(({ stage }) => stage === 'exclude'),
    presence: sites.filter(({ stage }) => stage === 'presence'),
    whenAbsent: checks.filter(({ rule }) => judgesAbsence(node, rule)),
    beforeCast: checks.filter((site) => beforeCast.includes(site)),
    checks: [...onResult, ...checks.filter((site) => !beforeCast.includes(site))],
    bails,
  };
}

/** Each rule's `check` is made once, for all forms of input. */
export const sitesOf = remembering((node: RuleNode) => locateErrors(node.owner?.label ?? '', () => bindSites(node)));

/** A browser counts a line break as one character, and sends it as two. */
export function countingLikeBrowsers(site: Site): Site {
  const { check } = site;
  const folded = (value: unknown): unknown =>
    typeof value === 'string' && value.includes('\r') ? value.replaceAll('\r\n', '\n') : value;
  return site.measures && !site.rule.definition.message
    ? site.with((value, context) => check(folded(value), context))
    : site;
}
