import { isList } from '../model/field-type.js';
import { fieldOf, isCast, type RuleNode, type ShapeField } from '../rule-set/rule-set.js';
import { blankInText, isImpliedInText } from '../rule-set/text-presence.js';
import { isBlank } from '../wire/scalars.js';
import { converterFor } from './converters.js';
import { guardFor } from './emit-guards.js';
import { typeSiteOf } from './emit-rules.js';
import type { Mode } from './mode.js';
import type { Program, Slot } from './program.js';
import { Site, walkRule } from './site.js';
import { casterFor, transformerFor } from './transforms.js';
import { copyUnknown, LimitReached } from './unknown-value.js';

/** Writes the code that brings one value into its type. What cannot be is noted in the variable `refusal`. */
export class ValueReader {
  readonly refusal: string;
  /** A cast field is converted only after its rules have run. */
  readonly isCast: boolean;
  private readonly field: ShapeField | undefined;

  constructor(
    private readonly program: Program,
    private readonly node: RuleNode,
    private readonly slot: Slot,
    private readonly mode: Mode,
    /** The statement that ends the work on this value. */
    private readonly exit: string,
  ) {
    this.refusal = program.name('refusal');
    this.isCast = mode.form !== 'held' && isCast(node);
    this.field = fieldOf(node);
  }

  /** Records nothing. `raw` names a variable to keep the value in before it is converted. */
  read(raw: string | undefined): string {
    const keep = raw ? `const ${raw} = ${this.slot.value};` : '';
    const steps = [
      `let ${this.refusal};`,
      this.blank(),
      keep,
      this.transform(),
      this.implied(),
      this.isCast ? '' : this.convert(),
    ];
    return steps.filter(Boolean).join('\n');
  }

  convert(): string {
    const { node, slot, mode } = this;
    const guard = guardFor(node, slot.value, mode);
    if (guard === 'true') return '';
    const convert = this.take(`${this.program.bind(converterFor(node, mode.form))}(${slot.value})`);
    return `if (!(${guard}) && ${slot.value} !== undefined && ${this.refusal} === undefined) ${convert}`;
  }

  cast(): string {
    return this.userCall(casterFor(this.field as ShapeField));
  }

  /** For a value of unknown type, which no walk goes into. */
  copy(): string {
    const { value } = this.slot;
    const refuse = `{ ${this.reportLimit('copy')} ${this.exit} }`;
    return `if (typeof ${value} === 'object') { ${this.makeCopy()} if (${this.isLimit('copy')}) ${refuse} ${value} = copy; }`;
  }

  /** Reports the refusal, if there is one. */
  refuse(): string {
    const { program, slot, refusal, field, node } = this;
    const byUser = this.isCast || Boolean(field?.model.transformsIn.length);
    if (node.type.kind === 'unknown' && !byUser) return '';
    let report = `${program.fail(typeSiteOf(node), slot, refusal)};`;
    if (byUser) {
      const cast = `${program.fail(new Site(walkRule('cast'), node), slot, refusal)};`;
      report = `if (${this.isLimit(refusal)}) ${this.reportLimit(refusal)} else if (${refusal}.key === 'cast') ${cast} else ${report}`;
    }
    return `if (${refusal} !== undefined) { ${report} ${this.exit} }`;
  }

  private blank(): string {
    const { value } = this.slot;
    const becomes = this.mode.form === 'text' ? blankInText(this.node) : 'kept';
    if (becomes === 'kept') return '';
    return `if (typeof ${value} === 'string' && ${this.program.bind(isBlank)}(${value})) ${value} = ${becomes};`;
  }

  private implied(): string {
    const { node, slot } = this;
    if (this.mode.form !== 'text' || !isImpliedInText(node)) return '';
    return `if (${slot.value} === undefined) ${slot.value} = ${isList(node.type.kind) ? '[]' : '{}'};`;
  }

  private transform(): string {
    const { field, mode, slot } = this;
    if (field === undefined || field.model.transformsIn.length === 0 || mode.form === 'held') return '';
    const call = this.userCall(transformerFor(field, mode.form), 'input');
    return field.model.exposed && !field.model.partial ? call : `if (${slot.value} !== undefined) ${call}`;
  }

  /** The user's function gets a copy, within the limits. */
  private userCall(convert: unknown, ...more: string[]): string {
    const call = `${this.program.bind(convert)}(${['copy', ...more].join(', ')})`;
    return `{ ${this.makeCopy()} if (${this.isLimit('copy')}) ${this.refusal} = copy; else ${this.take(call)} }`;
  }

  /** Replaces the value with a result, unless that is a refusal. */
  private take(result: string): string {
    return `{ const result = ${result}; if (result instanceof Refusal) ${this.refusal} = result; else ${this.slot.value} = result; }`;
  }

  private makeCopy(): string {
    const { program, slot } = this;
    return `const copy = ${program.bind(copyUnknown)}(${slot.value}, ${slot.depth}, ${program.bind(program.limits)});`;
  }

  private isLimit(variable: string): string {
    return `${variable} instanceof ${this.program.bind(LimitReached)}`;
  }

  private reportLimit(variable: string): string {
    return `run.fail(${variable}.site, false, ${this.slot.up}, ${this.slot.key});`;
  }
}
