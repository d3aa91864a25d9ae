import type { Converter } from '../../kinds/kind.js';
import type { Condition } from '../../model/declarations.js';
import { isDictionary, isList, isStructure, type Kind } from '../../model/field-type.js';
import {
  absentValue,
  conditionsOf,
  fieldOf,
  hasRule,
  isCast,
  isDemanded,
  isSilencedWhenAbsent,
  membersOf,
  type RuleNode,
  refusesAbsence,
  type ShapeField,
} from '../../rule-set/rule-set.js';
import { isImpliedInText } from '../../rule-set/text-presence.js';
import { absenceWording, typeWording } from '../../rule-set/wording.js';
import { Present, Required } from '../../rules/presence.js';
import { Refusal } from '../../wire/refusal.js';
import { FROM_TEXT, type Mode } from '../mode.js';
import { blankReaderFor, converterFor, trims } from './converters.js';
import type { ShapeStep } from './shape-step.js';
import { countingLikeBrowsers, NO_SITES, Site, sitesOf } from './site.js';
import type { Steps } from './steps.js';
import { casterFor, type Transformer, transformerFor } from './transforms.js';

/** A value as it was `sent`; again as a union's member or a cast's result; or as its type's definition has `made` it. */
export type Phase = 'sent' | 'again' | 'made';

/** Gives the built value of valid input, or undefined to leave the input to the engine. */
export type Acceptor = (input: unknown, depth: number, timeZone: string | undefined) => unknown;

/** All that the stages need to know of one node in one mode, worked out once. */
export class Step {
  readonly kind: Kind;
  /** Undefined for an item, and in a later phase. */
  readonly field: ShapeField | undefined;
  readonly readBlank: ((text: string) => unknown) | undefined;
  readonly transform: Transformer | undefined;
  readonly isImplied: boolean;
  readonly cast: Converter | undefined;
  /** Whether `cast` is a type's definition, which takes the value in its wire type. */
  readonly isDefined: boolean;
  /** Else the rules would pass "admin ", which is trimmed after the cast. */
  readonly trimsBeforeCast: boolean;
  readonly convert: Converter;
  readonly cleaners: RuleNode['cleaners'];
  /** Nothing is inside it or comes after it, so its value is what the handler gets. */
  readonly isLeaf: boolean;
  readonly isList: boolean;
  readonly hasItems: boolean;
  readonly isNullable: boolean;
  readonly isSilenced: boolean;
  readonly fill: null | false | undefined;
  readonly conditions: readonly Condition[];
  readonly exclusions: readonly Site[];
  readonly presence: readonly Site[];
  readonly whenAbsent: readonly Site[];
  readonly checks: readonly Site[];
  readonly bails: boolean;
  /** What fails on an absent value whatever the rules say, and what does where no rule runs. */
  readonly demand: Site | undefined;
  readonly demandOfType: Site | undefined;
  /** Its own rules look at nothing but its value, and none of the app's functions has a say in it. */
  readonly isPlain: boolean;
  /** When it is absent, no rule has anything to say. */
  readonly mayBeAbsent: boolean;
  #accept: Acceptor | undefined | null = null;
  #typeSite: Site | undefined;
  #shape: ShapeStep | undefined;
  #item: Step | undefined;
  #result: Step | undefined;
  #members: Step[] | undefined;
  readonly #listed = new Map<object, ReadonlyMap<unknown, unknown[]>>();

  constructor(
    readonly steps: Steps,
    readonly node: RuleNode,
    readonly mode: Mode,
    readonly phase: Phase,
  ) {
    const field = phase === 'sent' ? fieldOf(node) : undefined;
    const isHeld = mode.form === 'held';
    const isText = mode.form === 'text';
    this.kind = node.type.kind;
    this.field = field;
    this.readBlank = isText && phase === 'sent' ? blankReaderFor(node) : undefined;
    this.transform = field?.model.transformsIn.length && !isHeld ? transformerFor(field, mode.form) : undefined;
    this.isImplied = isText && field !== undefined && isImpliedInText(node);
    const castsField = field !== undefined && !isHeld && isCast(node);
    this.cast = castsField || (node.wire && phase !== 'made') ? casterFor(node, castsField) : undefined;
    this.isDefined = this.cast !== undefined && !castsField;
    this.trimsBeforeCast = this.cast !== undefined && trims(node, mode.form);
    this.convert = converterFor(node, mode);
    this.cleaners = isHeld ? undefined : node.cleaners;
    this.isLeaf = this.cast === undefined && this.kind !== 'union' && !isStructure(this.kind);
    this.isList = isList(this.kind);
    this.hasItems = this.isList || isDictionary(this.kind);
    this.isNullable = hasRule(node, 'nullable');
    this.isSilenced = isSilencedWhenAbsent(node);
    this.fill = field && absentValue(node);
    this.conditions = field ? conditionsOf(field.model) : [];

    const sites = mode.rules ? sitesOf(node) : NO_SITES;
    const first = phase === 'sent' ? sites : NO_SITES;
    // An instance holds something else than was on the wire, if the cast has a way out.
    const isOffWire = isHeld && isCast(node) && fieldOf(node)?.model.cast?.out !== undefined;
    const checks = [...(isOffWire ? [] : first.beforeCast), ...(this.cast ? [] : sites.checks)];
    this.exclusions = first.exclusions;
    this.presence = first.presence;
    this.whenAbsent = first.whenAbsent;
    this.checks =
      isText && (this.cast || ['string', 'unknown', 'union'].includes(this.kind))
        ? checks.map(countingLikeBrowsers)
        : checks;
    this.bails = sites.bails;

    const missing = (rule: typeof Required): Site => new Site(absenceWording(node) ?? rule['~rule'](), node);
    const isTyped = this.kind !== 'unknown' && !node.optional && !field?.model.hasDefault && this.fill === undefined;
    if (field === undefined) this.demand = isTyped && !isText && phase === 'sent' ? this.typeSite : undefined;
    else if (mode.form === 'json' && refusesAbsence(node)) this.demand = missing(this.isNullable ? Present : Required);
    this.demandOfType = field && isTyped && isDemanded(node) ? missing(Required) : undefined;

    const isLeftAlone =
      !this.transform && this.conditions.length + this.exclusions.length === 0 && !field?.model.computed;
    // A check that may read a file returns a promise.
    const isPure = (site: Site): boolean =>
      site.isPure && !site.rule.definition.waivesRequired && !site.rule.is('encoding');
    this.isPlain =
      isLeftAlone && !this.cast && !this.cleaners && !node.inside && [...this.presence, ...this.checks].every(isPure);
    const isAsked =
      this.presence.length + this.whenAbsent.length > 0 || (this.fill === false && this.checks.length > 0);
    this.mayBeAbsent =
      isLeftAlone &&
      field !== undefined &&
      !this.isImplied &&
      !this.demand &&
      !this.demandOfType &&
      (this.isSilenced || !isAsked);
  }

  /** The presence rules that a value can fail once it has its type. Of the inferred ones, that is only blank text. */
  get presenceOfTyped(): readonly Site[] {
    return this.presence.filter(
      ({ rule }) => !rule.options.inferred || ['string', 'unknown', 'enum'].includes(this.kind),
    );
  }

  /** Spares a valid value its entry. A scalar needs no generated code for that. */
  get accept(): Acceptor | undefined {
    if (this.#accept === null) {
      const isScalar = this.isLeaf && this.kind !== 'unknown';
      this.#accept = isScalar ? scalarAcceptor(this) : this.steps.compile(this);
    }
    return this.#accept;
  }

  get typeSite(): Site {
    this.#typeSite ??= new Site(typeWording(this.node), this.node);
    return this.#typeSite;
  }

  get shape(): ShapeStep | undefined {
    this.#shape ??= this.node.shape && this.steps.ofShape(this.node.shape, this.mode);
    return this.#shape;
  }

  /** The step for the item at an index. */
  itemAt(index: number): Step | undefined {
    const { item, items } = this.node;
    if (items?.[index]) return this.steps.of(items[index], this.mode);
    this.#item ??= item && this.steps.of(item, this.mode);
    return this.#item;
  }

  get members(): readonly Step[] {
    this.#members ??= (this.node.members ?? []).map((member) => this.steps.of(member, this.mode, 'again'));
    return this.#members;
  }

  /** The values that a rule lists as text, in the node's type, by their text. A union may read one in several ways. */
  listed(texts: ReadonlySet<string | undefined>, timeZone: string | undefined): ReadonlyMap<unknown, unknown[]> {
    const known = timeZone === undefined ? this.#listed.get(texts) : undefined;
    if (known) return known;
    const converters = this.hasItems ? [] : membersOf(this.node).map((member) => converterFor(member, FROM_TEXT));
    const read = (text: unknown): unknown[] =>
      converters.map((convert) => convert(text, timeZone)).filter((value) => !(value instanceof Refusal));
    const listed = new Map([...texts].map((text) => [text, read(text)]));
    if (timeZone === undefined) this.#listed.set(texts, listed);
    return listed;
  }

  get result(): Step {
    this.#result ??= this.steps.of(this.node, this.mode, this.isDefined ? 'made' : 'again');
    return this.#result;
  }
}

function scalarAcceptor({ isPlain, readBlank, convert, presenceOfTyped, checks }: Step): Acceptor | undefined {
  if (!isPlain) return undefined;
  const all = [...presenceOfTyped, ...checks].map(({ check }) => check as (value: unknown) => unknown);
  return (sent, _depth, timeZone) => {
    const value = convert(readBlank && typeof sent === 'string' ? readBlank(sent) : sent, timeZone);
    if (typeof value === 'object' && value instanceof Refusal) return undefined;
    for (let index = 0; index < all.length; index++) if (all[index]?.(value) !== true) return undefined;
    return value;
  };
}
