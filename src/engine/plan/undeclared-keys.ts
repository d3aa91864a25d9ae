import { awaitedKeys, type Shape } from '../../rule-set/rule-set.js';
import { isSourced, isStripped, keyOf, type Mode } from '../mode.js';

/** What a shape does with the keys that none of its fields reads. */
export class UndeclaredKeys {
  /** An index signature declares them as `rest`. */
  readonly treatment: 'strip' | 'reject' | 'keep' | 'rest';
  readonly isKept: boolean;
  /** The keys that its fields read. */
  readonly declared: ReadonlySet<string>;
  /** Those that only a rule reads, such as a confirmation. */
  readonly awaited: ReadonlySet<string>;
  private readonly members: ReadonlySet<string>;
  private readonly inherited: object;

  constructor({ fields, ignored = [], model, options, rest, tag, target }: Shape, mode: Mode) {
    const { unknownKeys = 'strip' } = options;
    this.treatment = rest ? 'rest' : mode.form === 'held' && unknownKeys === 'reject' ? 'strip' : unknownKeys;
    this.isKept = this.treatment === 'keep' || this.treatment === 'rest';
    const inputs = fields.filter(
      (field) => !isSourced(field, mode) && !isStripped(field, mode) && !field.model.computed,
    );
    this.declared = new Set([...inputs.map((field) => keyOf(field, mode.form)), ...(tag ? [tag.key] : [])]);
    this.awaited = new Set(awaitedKeys(inputs));
    const properties = model?.initialKeys.filter((key) => !model.open?.includes(key)) ?? [];
    const names = fields.flatMap((field) => [field.model.name, field.inputName, field.outputName]);
    this.members = new Set([...names, ...properties, ...ignored]);
    // As in a record, every key of an index signature is data.
    this.inherited = model ? target.prototype : rest ? Object.create(null) : Object.prototype;
  }

  /** Whether keeping the key would replace something that the object has of its own. */
  isTaken(key: string): boolean {
    return this.members.has(key) || key in this.inherited;
  }
}
