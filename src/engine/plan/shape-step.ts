import type { Class } from '../../model/field-type.js';
import { hooksOf } from '../../model/hooks.js';
import type { Options } from '../../model/options.js';
import { fieldIndexes } from '../../rule-set/names.js';
import type { Shape } from '../../rule-set/rule-set.js';
import { differsFromInput, onlyDefinesFields, optionsToRemember } from '../../rule-set/shape-facts.js';
import type { Dictionary } from '../../values/objects.js';
import { isSourced, keyOf, type Mode, modeOf } from '../mode.js';
import type { Acceptor, Step } from './step.js';
import type { Steps } from './steps.js';
import { UndeclaredKeys } from './undeclared-keys.js';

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
    this.prepares = mode.form !== 'held' && hooks.prepare !== undefined;
    // It was written for an object that has all its fields.
    this.hasAfterHook = hooks.after !== undefined && !shape.partial;
  }

  get accept(): Acceptor | undefined {
    if (this.acceptor === null) this.acceptor = this.steps.compile(this);
    return this.acceptor;
  }
}
