import { typeRuleFor } from '../inferrers/built-in-types.js';
import { fitOf, hasRule, isCast, type RuleNode, rulesBeyondType } from '../rule-set/rule-set.js';
import { bindRule, targetOf } from '../rules/bind-rule.js';
import type { Mode } from './mode.js';
import type { Program, Slot } from './program.js';
import { Site, walkRule } from './site.js';

/** A node's rules, bound to its type and sorted by when they run. */
export interface NodeSites {
  readonly exclusions: readonly Site[];
  readonly presence: readonly Site[];
  readonly checks: readonly Site[];
  readonly bails: boolean;
}

const NO_SITES: NodeSites = { exclusions: [], presence: [], checks: [], bails: false };
const boundSites = new WeakMap<RuleNode, NodeSites>();

/** Each rule's `check` is made once, however many functions call it. */
export function sitesOf(node: RuleNode, mode: Mode): NodeSites {
  if (!mode.rules) return NO_SITES;
  const sites = boundSites.get(node) ?? bindSites(node);
  boundSites.set(node, sites);
  return sites;
}

function bindSites(node: RuleNode): NodeSites {
  const target = targetOf(node.type, node.rules, isCast(node));
  const sites = rulesBeyondType(node).map((rule) => new Site(rule, node, bindRule(rule, target)));
  const at = (stage: string | undefined): Site[] => sites.filter(({ rule }) => rule.definition.stage === stage);
  const bails = hasRule(node, 'bail');
  if (bails) for (const [round, site] of sites.entries()) site.round = round;
  return { exclusions: at('exclude'), presence: at('presence'), checks: at(undefined), bails };
}

function describeType({ type, shape, members }: RuleNode): string {
  if (type.kind === 'literal' || type.kind === 'enum')
    return String(typeRuleFor(type)).replace(/^\w+:/, '').replaceAll(',', ', ');
  return members
    ? [...new Set(members.map(describeType))].join(', ')
    : shape
      ? 'object'
      : type.kind === 'int'
        ? 'integer'
        : type.kind;
}

/** Words a wrong type: a rule that was written for the type if there is one, as it may have its own message. */
export function typeSiteOf(node: RuleNode): Site {
  const written = node.rules.filter((rule) => !rule.options.inferred && fitOf(rule, node) !== undefined);
  const rule =
    written.find((each) => each.is('date_format') || each.definition.foreign?.checksType) ??
    written[0] ??
    typeRuleFor(node.type) ??
    (node.members ? walkRule('union', { values: describeType(node) }) : walkRule('cast'));
  return new Site(rule, node);
}

/** `@IsNotEmpty({ message })` words a missing value, although the inferred rule finds it. */
export function absenceSiteOf(site: Site): Site {
  const wording =
    site.rule.options.inferred && site.node?.rules.find(({ definition }) => definition.foreign?.wordsAbsence);
  return wording ? new Site(wording, site.node) : site;
}

/** Writes the calls of a node's checks. */
export class RuleEmitter {
  /** Whether the code refers to `raw`, the variable for the value before conversion. */
  usesRaw = false;
  readonly raw: string;

  constructor(
    private readonly program: Program,
    private readonly slot: Slot,
  ) {
    this.raw = program.name('raw');
  }

  private visit(site: Site): string {
    const { up, key, value, object } = this.slot;
    this.usesRaw = true;
    return `{ site: ${this.program.bind(site)}, up: ${up}, key: ${key}, value: ${value}, raw: ${this.raw}, object: ${object} }`;
  }

  call(site: Site): string {
    const context = site.bound?.wantsContext ? `, new Context(run, ${this.visit(site)})` : '';
    return `${this.program.bind(site.bound?.check)}(${this.slot.value}${context})`;
  }

  /** `onFailure` is a statement for after a failure has been recorded. */
  check(site: Site, onFailure = '', reportedAs = site): string {
    const { program, slot } = this;
    const defer = (): string => `run.defer(${this.visit(site)});`;
    if (site.bound?.isAsync) {
      program.asyncSites.push(site);
      return defer();
    }
    const { surely, fromApp, foreign } = site.rule.definition;
    const unsure = surely ? `!${program.bind(surely)}(${slot.value}) && ` : '';
    const fail = program.fail(reportedAs, slot, 'outcome');
    const call = `if (${unsure}(outcome = ${this.call(site)}) !== true${onFailure ? ` && ${fail}) ${onFailure}` : `) ${fail};`}`;
    return fromApp || foreign?.needsObject ? `if (${program.bind(site)}.provedAsync) ${defer()} else ${call}` : call;
  }
}
