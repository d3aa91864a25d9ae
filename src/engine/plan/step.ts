import type { Converter } from '../../kinds/kind.js';
import type { Class, Kind } from '../../model/field-type.js';
import { isHandedOver } from '../../model/handed-over.js';
import { hooksOf } from '../../model/hooks.js';
import type { Options } from '../../model/options.js';
import { fieldIndexes } from '../../rule-set/names.js';
import type { Shape } from '../../rule-set/rule-set.js';
import { absentValue, fieldOf, hasRule, type RuleNode, type ShapeField } from '../../rule-set/rule-set.js';
import { differsFromInput, onlyDefinesFields, optionsToRemember } from '../../rule-set/shape-facts.js';
import { typeWording } from '../../rule-set/wording.js';
import type { Dictionary } from '../../values/objects.js';
import { Refusal } from '../../wire/refusal.js';
import type { AppCalls } from '../app-calls.js';
import type { Limits } from '../limits.js';
import { isSourced, isStripped, keyOf, type Mode, modeKey, modeOf, takesAsItIs } from '../mode.js';
import { blankReaderFor, converterFor, keeperFor } from './converters.js';
import { nestsDeeply } from './nesting.js';
import { Site } from './site.js';
import type { Absence, Contents, Phase, StepRules } from './step-parts.js';
import { absenceOf, contentsOf, rulesFor } from './step-parts.js';
import { type Transformer, transformerFor } from './transforms.js';
import { UndeclaredKeys } from './undeclared-keys.js';

/** Gives the built value of valid input, or undefined to leave the input to the engine. */
export interface Acceptor {
  (input: unknown, depth: number, timeZone: string | undefined, app?: AppCalls): unknown;
  readonly needsApp?: boolean;
}

/** It looks at nothing but its value, and answers at once. A check that may read a file returns a promise. */
export const isQuiet = (site: Site): boolean =>
  site.isPure && !site.rule.definition.waivesRequired && !site.rule.is('encoding');

/** All that the stages need to know of one node in one mode, worked out once. */
export class Step {
  readonly kind: Kind;
  /** Undefined for an item, and in a later phase. */
  readonly field: ShapeField | undefined;
  readonly readBlank: ((text: string) => unknown) | undefined;
  readonly transform: Transformer | undefined;

  readonly convert: Converter;
  readonly cleaners: RuleNode['cleaners'];
  readonly contents: Contents;
  readonly rules: StepRules;
  readonly absence: Absence;
  readonly isNullable: boolean;

  readonly fill: null | false | undefined;

  /** Its own rules look at nothing but its value, and none of the app's functions has a say in it. */
  readonly isPlain: boolean;

  /** Its value is a key, whose record the handler gets. */
  readonly loads: boolean;

  #accept: Acceptor | undefined | null = null;
  #isDeep: boolean | undefined;
  #typeSite: Site | undefined;
  #shape: ShapeStep | undefined;
  #item: Step | undefined;
  #result: Step | undefined;
  #members: Step[] | undefined;

  constructor(
    readonly steps: Steps,
    readonly node: RuleNode,
    readonly mode: Mode,
    readonly phase: Phase,
  ) {
    const field = phase === 'sent' ? fieldOf(node) : undefined;
    const isHeld = mode.form === 'held';

    const isKept = field !== undefined && takesAsItIs(field, mode);

    this.kind = isKept ? 'instance' : node.type.kind;
    this.loads = field?.model.load !== undefined && !isKept;
    this.field = field;
    this.readBlank = mode.form === 'text' && phase === 'sent' && !isKept ? blankReaderFor(node) : undefined;
    this.transform = field?.model.transformsIn.length && !isHeld ? transformerFor(field, mode.form) : undefined;

    this.convert = isKept ? keeperFor(field, mode) : converterFor(node, mode);
    this.cleaners = isHeld || isKept ? undefined : node.cleaners;
    this.contents = isKept ? { is: 'leaf' } : contentsOf(node, mode, phase);
    this.rules = rulesFor(node, isKept ? { ...mode, rules: false } : mode, phase, this.contents);
    this.isNullable = hasRule(node, 'nullable');

    this.fill = field && absentValue(node);

    const { conditions, exclusions, presence, checks } = this.rules;
    const isLeftAlone = !this.transform && conditions.length + exclusions.length === 0 && !field?.model.computed;
    const absence = absenceOf(node, isKept ? { ...mode, form: 'held' } : mode, phase, this.rules, isLeftAlone);
    this.absence = isKept && 'demand' in absence ? { ...absence, demand: absence.demandOfType } : absence;
    this.isPlain =
      isLeftAlone &&
      !isKept &&
      !this.loads &&
      this.contents.is !== 'cast' &&
      !this.cleaners &&
      !node.inside &&
      [...presence, ...checks].every(isQuiet);
  }

  /** The presence rules that a value can fail once it has its type. Of the inferred ones, that is only blank text. */
  get presenceOfTyped(): readonly Site[] {
    return this.rules.presence.filter(
      ({ rule }) => !rule.options.inferred || ['string', 'unknown', 'enum', 'union'].includes(this.kind),
    );
  }

  /** Spares a valid value its entry. A scalar needs no generated code for that. */
  get accept(): Acceptor | undefined {
    if (this.#accept === null) {
      const isScalar = this.contents.is === 'leaf' && this.kind !== 'unknown';
      this.#accept = isScalar ? scalarAcceptor(this) : this.steps.compile(this);
    }
    return this.#accept;
  }

  /** It can hold many levels, as a recursive type does. */
  get isDeep(): boolean {
    this.#isDeep ??= nestsDeeply(this.node);
    return this.#isDeep;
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

  get result(): Step {
    this.#result ??= this.steps.of(this.node, this.mode, isDefined(this) ? 'made' : 'again');
    return this.#result;
  }
}

export const holdsItems = ({ contents }: Step): boolean => contents.is === 'list' || contents.is === 'dictionary';

/** Whether a type's definition converts the value, and no cast of its field. */
export const isDefined = ({ contents }: Step): boolean => contents.is === 'cast' && contents.by === 'definition';

function scalarAcceptor({ isPlain, readBlank, convert, presenceOfTyped, rules }: Step): Acceptor | undefined {
  if (!isPlain) return undefined;
  const all = [...presenceOfTyped, ...rules.checks].map(({ check }) => check as (value: unknown) => unknown);
  return (sent, _depth, timeZone) => {
    const value = convert(readBlank && typeof sent === 'string' ? readBlank(sent) : sent, timeZone);
    if (typeof value === 'object' && value instanceof Refusal) return undefined;
    for (let index = 0; index < all.length; index++) if (all[index]?.(value) !== true) return undefined;
    return value;
  };
}

/** All that the stages need to know of a class or an inline object in one mode. */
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
  /** An instance of one of these, which the app passes in, is not spelt like input. */
  readonly heldClasses: readonly Class[];
  readonly skipsConstructor: boolean;
  /** Making the object is nothing but assigning the values that it has. */
  readonly isAssigned: boolean;
  readonly outputOptions: Options | undefined;
  readonly isImmutable: boolean;
  readonly handsOver: boolean;
  readonly prepares: boolean;
  /** The keys that are also read under another spelling. */
  readonly respelled: readonly (readonly [former: string, key: string])[];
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
        isStripped(field, mode) ||
        field.model.load !== undefined ||
        (this.keys[index] as string) in Object.prototype ||
        (mode.trusted && field.outputName !== field.inputName),
    );
    this.properties = shape.fields.flatMap(({ model }) => (model.computed ? [] : [model.name]));
    function Blank(): void {}
    Blank.prototype = shape.model ? shape.target.prototype : Object.prototype;
    this.Blank = Blank as unknown as ShapeStep['Blank'];
    this.indexes = fieldIndexes(shape);
    this.undeclared = new UndeclaredKeys(shape, mode);
    const classes = shape.model
      ? [shape.target]
      : [...new Set(shape.fields.flatMap(({ model }) => model.origin ?? []))];
    const differs = classes.length > 0 && mode.form !== 'held' && (mode.form === 'text' || differsFromInput(shape));
    this.heldClasses = differs ? classes : [];
    this.skipsConstructor = onlyDefinesFields(shape);
    const isOrdinary = shape.fields.every(({ model }) => model.name !== '__proto__' && !model.makeDefault);
    this.isAssigned = (this.skipsConstructor || !shape.model) && isOrdinary && !shape.tag?.keep && mode.form !== 'held';
    this.outputOptions = optionsToRemember(shape);
    this.isImmutable = shape.model !== undefined && shape.options.immutable === true;
    this.handsOver = shape.fields.some(({ model }) => isHandedOver(model));
    const isFree = (key: string): boolean => !this.undeclared.isKept && !this.undeclared.declared.has(key);
    this.respelled = shape.fields.flatMap(({ formerName, inputName }) =>
      formerName && mode.form !== 'held' && isFree(formerName) ? [[formerName, inputName] as const] : [],
    );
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
    /** No rule and no condition looks beyond its own value. */
    readonly isSelfContained: boolean,
    readonly compile: (subject: Step | ShapeStep, isWhole?: boolean) => Acceptor | undefined,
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
