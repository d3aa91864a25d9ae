import { draftInstance, instantiate } from '../engine/build/instantiate.js';
import { outputOptions } from '../engine/build/output-options.js';
import { copyUnknown } from '../engine/limits.js';
import { isSourced, isStripped } from '../engine/mode.js';
import { type Acceptor, ShapeStep, type Step } from '../engine/plan/step.js';
import type { ShapeField } from '../rule-set/rule-set.js';
import { isEmpty } from '../rules/values.js';
import { type Dictionary, getOwn, setOwn } from '../values/objects.js';
import { Refusal } from '../wire/refusal.js';
import { defaultTest, passesWithout, Reach } from './acceptable.js';
import { literal } from './program.js';
import { judgeAbsentInPlace, judgeInPlace, onlyDemands, sitesLookingAround } from './siblings.js';
import { PARAMETERS, ValueWriter } from './write-value.js';

/** Under `unknownKeys: 'keep'`. False where a limit is passed. */
function keepOthers(
  { undeclared, steps: { limits } }: ShapeStep,
  input: Dictionary,
  out: object,
  depth: number,
): boolean {
  const keys = Object.keys(input);
  if (keys.length > limits.maxItems || input instanceof Map || input instanceof Set) return false;
  for (const key of keys) {
    if (undeclared.declared.has(key) || undeclared.isTaken(key) || input[key] === undefined) continue;
    const copy = copyUnknown(input[key], depth + 1, limits);
    if (copy instanceof Refusal) return false;
    setOwn(out, key, copy);
  }
  return true;
}

const isSwitched = ({ rules }: Step): boolean => rules.conditions.length > 0;
const looksAround = (step: Step): boolean => sitesLookingAround(step).length > 0;

/** Writes a function for each class or inline object, which gives the built value. */
class AcceptorWriter extends ValueWriter {
  shape(step: ShapeStep): string {
    const { program } = this;
    const { fields, undeclared } = step;
    return program.declare(step, PARAMETERS, () => {
      const values = fields.map((_, index) => `v${index}`);
      const isKnown = (input: Dictionary): boolean => Object.keys(input).every((key) => undeclared.declared.has(key));
      const Made = step.isAssigned ? this.maker(step, values) : undefined;
      const draft = Made
        ? `new ${Made}(${values})`
        : `${program.bind(draftInstance)}(${program.bind(step)}, [${values}])`;
      return [
        `if (depth > ${Number(step.steps.limits.maxDepth)}) return;`,
        ...step.heldClasses.map((target) => `if (input instanceof ${program.bind(target)}) return;`),
        ...fields.map((_, index) => `let v${index} = ${this.sent(step, index)};\n${this.field(step, index)}`),
        undeclared.treatment === 'reject' ? `if (!${program.bind(isKnown)}(input)) return;` : '',
        this.conditions(step, draft),
        `const out = ${Made ? draft : `${program.bind(instantiate)}(${program.bind(step)}, [${values}], input)`};`,
        Made && step.outputOptions
          ? `${program.bind(outputOptions)}.set(out, ${program.bind(step.outputOptions)});`
          : '',
        ...fields.map((field, index) => {
          const test = defaultTest(field);
          const held = `out[${literal(step.properties[index] as string)}]`;
          return test ? `if (v${index} === undefined && !${program.bind(test)}(${held})) return;` : '';
        }),
        undeclared.isKept ? `if (!${program.bind(keepOthers)}(${program.bind(step)}, input, out, depth)) return;` : '',
        'return out;',
      ].join('\n');
    });
  }

  private sent({ shape, keys, mode }: ShapeStep, index: number): string {
    const [field, key] = [shape.fields[index] as ShapeField, keys[index] as string];
    if (isStripped(field, mode)) return 'undefined';
    if (isSourced(field, mode)) return `app.environment.readSource?.(${this.program.bind(field)})`;
    return key in Object.prototype ? `${this.program.bind(getOwn)}(input, ${literal(key)})` : `input[${literal(key)}]`;
  }

  private field(holder: ShapeStep, index: number): string {
    const [step, value] = [holder.fields[index] as Step, `v${index}`];
    if (!looksAround(step)) return this.value(step, value, 'depth + 1', isSwitched(step) ? '' : undefined);
    const ask = (judge: unknown): string => this.take(value, `${this.program.bind(judge)}(input, depth, zone)`);
    if (!onlyDemands(step) || step.mode.form === 'text') return ask(judgeInPlace(holder, index));
    const filled = `if (${this.program.bind(isEmpty)}(${value})) return;`;
    return `if (${value} === undefined) ${ask(judgeAbsentInPlace(holder, index))} else {\n${this.value(step, value, 'depth + 1', 'return;')}\n${filled}\n}`;
  }

  /** A value that passes its rules is kept whether they are on or off, so only a field that is absent has to ask. */
  private conditions({ fields, properties }: ShapeStep, draft: string): string {
    const asks = fields.flatMap((step, index) => {
      const passes = isSwitched(step) && passesWithout(step, undefined);
      if (!isSwitched(step) || (passes && step.fill === undefined)) return [];
      const { conditions } = step.rules;
      const holds = conditions.map(
        (each) => `${this.program.bind(each)}(draft, draft[${literal(properties[index] as string)}])`,
      );
      const isOn = this.callApp(conditions, 'input', holds.join(' && '));
      return `if (v${index} === undefined && (draft ??= ${draft}, ${isOn})) ${passes ? `v${index} = ${step.fill};` : 'return;'}`;
    });
    return asks.length > 0 ? `let draft;\n${asks.join('\n')}` : '';
  }

  /** Where making the object is only assigning, that is written out. Anything more is left to the engine's own way. */
  private maker(step: ShapeStep, values: readonly string[]): string {
    const { program } = this;
    const { model, target, fields } = step.shape;
    const assignments = step.fields.map((field, index) => {
      const { name, hasDefault } = fields[index]?.model ?? { name: '' };
      const assign = (value: string): string => `this[${literal(name)}] = ${value};`;
      if (hasDefault)
        return assign(
          `v${index} !== undefined ? v${index} : (defaults ??= new ${program.bind(target)}())[${literal(name)}]`,
        );
      const mayBeAbsent =
        isSwitched(field) ||
        looksAround(field) ||
        (field.fill === undefined && field.absence.is !== 'implied' && passesWithout(field, undefined));
      return `${mayBeAbsent ? `if (v${index} !== undefined) ` : ''}${assign(`v${index}`)}`;
    });
    const prototype = program.bind(model ? target.prototype : Object.prototype);
    const Made = program.constant(
      `Object.assign(function (${values}) { let defaults;\n${assignments.join('\n')} }, { prototype: ${prototype} })`,
    );
    // A field that has held null is not kept as a float, which each object would need a box of its own for.
    const hasSetter = fields.some((field) => field.model.name in target.prototype);
    if (!hasSetter) program.constant(`new ${Made}(${values.map(() => 'null')})`);
    return Made;
  }
}

/** A function that only accepts, for a whole input or for a part of it. Undefined where there can be none. */
export function compileAcceptor(subject: Step | ShapeStep, isWhole = false): Acceptor | undefined {
  const isShape = subject instanceof ShapeStep;
  const reach = new Reach(isWhole && !isShape ? subject : undefined);
  if (!(isShape ? reach.shape(subject) : reach.step(subject))) return undefined;
  const writer = new AcceptorWriter();
  // Text can stand for an object in a field, but not as the whole input.
  const outer = !isShape && subject.shape ? "if (typeof input === 'string') return;" : '';
  const body = isShape
    ? `return ${writer.shape(subject)}(${PARAMETERS});`
    : `${outer}\n${writer.value(subject, 'input', 'depth')}\nreturn input;`;
  // A constructor that throws may be one that the engine would never reach.
  const accept = writer.program.build<Acceptor>(
    `(${PARAMETERS}) => { try {\n${body}\n} catch (error) { if (app?.isCalling) throw error; } }`,
  );
  return accept && Object.assign(accept, { needsApp: reach.needsApp });
}
