import type { Condition } from '../model/declarations.js';
import { isDictionary, isList, isStructure, type Kind } from '../model/field-type.js';
import { hooksOf } from '../model/hooks.js';
import type { Options } from '../model/options.js';
import { fieldIndexes } from '../rule-set/names.js';
import {
  absentValue,
  conditionsOf,
  fieldOf,
  hasRule,
  isCast,
  isDemanded,
  isSilencedWhenAbsent,
  type RuleNode,
  refusesAbsence,
  type Shape,
  type ShapeField,
} from '../rule-set/rule-set.js';
import { differsFromInput, onlyDefinesFields, optionsToRemember } from '../rule-set/shape-facts.js';
import { isImpliedInText } from '../rule-set/text-presence.js';
import { absenceWording, typeWording } from '../rule-set/wording.js';
import { Present, Required } from '../rules/presence.js';
import type { Dictionary } from '../wire/objects.js';
import { Refusal } from '../wire/refusal.js';
import { blankReaderFor, type Converter, converterFor, trims } from './converters.js';
import { FROM_TEXT, isSourced, keyOf, type Mode, modeKey, modeOf } from './mode.js';
import { countingLikeBrowsers, NO_SITES, Site, sitesOf } from './site.js';
import { casterFor, type Transformer, transformerFor } from './transforms.js';
import { UndeclaredKeys } from './undeclared-keys.js';
import type { Limits } from './unknown-value.js';

/** A value as it was `sent`; again as a union's member or a cast's result; or as its type's definition has `made` it. */
type Phase = 'sent' | 'again' | 'made';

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
    const converters = this.hasItems
      ? []
      : (this.node.members ?? [this.node]).map((member) => converterFor(member, FROM_TEXT));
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

/** The same for a class or an inline object. */
export class ShapeStep {
  readonly fields: readonly Step[];
  /** The fields' keys in the input. */
  readonly keys: readonly string[];
  /** The fields that are not simply at their key, by their index. */
  readonly elsewhere: readonly boolean[];
  /** The fields' property names. Getters, which are no input, come last and are left out. */
  readonly properties: readonly string[];
  /** Makes an object of the class without running its constructor. */
  readonly Blank: new () => Dictionary;
  readonly indexes: ReadonlyMap<string, number>;
  readonly undeclared: UndeclaredKeys;
  /** An instance that the app passes in is not spelt like input. */
  readonly readsInstances: boolean;
  readonly skipsConstructor: boolean;
  /** Making the object is nothing but assigning the values that it has. */
  readonly isAssigned: boolean;
  readonly outputOptions: Options | undefined;
  readonly isImmutable: boolean;
  readonly prepares: boolean;
  readonly hasAfterHook: boolean;
  private acceptor: Acceptor | undefined | null = null;

  constructor(
    readonly steps: Steps,
    readonly shape: Shape,
    readonly mode: Mode,
  ) {
    const hooks = shape.model && mode.rules ? hooksOf(shape.target) : {};
    this.fields = shape.fields.map((field) => steps.of(field.node, modeOf(field, mode)));
    this.keys = shape.fields.map((field) => keyOf(field, mode.form));
    this.elsewhere = shape.fields.map(
      (field, index) =>
        field.model.computed ||
        isSourced(field, mode) ||
        (this.keys[index] as string) in Object.prototype ||
        (mode.trusted && field.outputName !== field.inputName),
    );
    this.properties = shape.fields.flatMap(({ model }) => (model.computed ? [] : [model.name]));
    function Blank(): void {}
    Blank.prototype = shape.model ? shape.target.prototype : Object.prototype;
    this.Blank = Blank as unknown as ShapeStep['Blank'];
    this.indexes = fieldIndexes(shape);
    this.undeclared = new UndeclaredKeys(shape, mode);
    this.readsInstances =
      shape.model !== undefined && mode.form !== 'held' && (mode.form === 'text' || differsFromInput(shape));
    this.skipsConstructor = onlyDefinesFields(shape);
    const isOrdinary = shape.fields.every(({ model }) => model.name !== '__proto__' && !model.makeDefault);
    this.isAssigned = (this.skipsConstructor || !shape.model) && isOrdinary && !shape.tag?.keep && mode.form !== 'held';
    this.outputOptions = optionsToRemember(shape);
    this.isImmutable = shape.model !== undefined && shape.options.immutable === true;
    this.prepares = mode.form !== 'held' && hooks.prepare !== undefined;
    // It was written for an object that has all its fields.
    this.hasAfterHook = hooks.after !== undefined && !shape.partial;
  }

  get accept(): Acceptor | undefined {
    if (this.acceptor === null) this.acceptor = this.steps.compile(this);
    return this.acceptor;
  }
}

const RAW: RuleNode = { type: { kind: 'unknown' }, rules: [], optional: true };

/** The steps of one plan. They are made as input reaches them. */
export class Steps {
  private readonly known = new Map<object, Map<string, unknown>>();

  constructor(
    readonly limits: Limits,
    readonly compile: (subject: Step | ShapeStep) => Acceptor | undefined,
  ) {}

  of(node: RuleNode, mode: Mode, phase: Phase = 'sent'): Step {
    return this.once(node, modeKey(mode) + phase, () => new Step(this, node, mode, phase));
  }

  ofShape(shape: Shape, mode: Mode): ShapeStep {
    return this.once(shape, String(modeKey(mode)), () => new ShapeStep(this, shape, mode));
  }

  /** For a value that nothing declares. */
  raw(mode: Mode): Step {
    return this.of(RAW, mode, 'again');
  }

  private once<T>(subject: object, variant: string, make: () => T): T {
    const variants = this.known.get(subject) ?? new Map<string, unknown>();
    this.known.set(subject, variants);
    if (!variants.has(variant)) variants.set(variant, make());
    return variants.get(variant) as T;
  }
}
