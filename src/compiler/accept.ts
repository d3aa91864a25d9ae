import { instantiate } from '../engine/build/instantiate.js';
import { outputOptions } from '../engine/build/output-options.js';
import { copyUnknown } from '../engine/limits.js';
import { readingOf } from '../engine/plan/converters.js';
import type { Site } from '../engine/plan/site.js';
import type { Acceptor, Step } from '../engine/plan/step.js';
import { holdsItems, ShapeStep } from '../engine/plan/step.js';
import { scalarKind } from '../kinds/kind-of.js';
import { isList } from '../model/field-type.js';
import { type Dictionary, getOwn, setOwn } from '../values/objects.js';
import { Refusal } from '../wire/refusal.js';
import { defaultTest, isAcceptable, isAcceptableShape, passesWithout } from './acceptable.js';
import { literal, Program } from './program.js';

const PARAMETERS = 'input, depth, zone';

/** True only for values that need no conversion, which in JSON is nearly all of them. */
function guardFor({ node, mode }: Step, value: string): string {
  const { type } = node;
  const scalar = scalarKind(type.kind);
  if (scalar) return scalar.asSent?.(value, type, readingOf(node, mode)) ?? 'false';
  if (mode.form === 'text') return 'false';
  if (node.shape) return `typeof ${value} === 'object' && ${value} !== null && !Array.isArray(${value})`;
  return type.kind === 'array' ? `Array.isArray(${value})` : 'false';
}

/** Writes functions that give the built value, and give up with a bare `return`. */
class AcceptorWriter {
  readonly program = new Program();

  /** Statements that turn the variable `value` from what was sent into what is kept. */
  value(step: Step, value: string, depth: string): string {
    const { program } = this;
    const take = (result: string): string =>
      `{ ${value} = ${result}; if (${value} instanceof ${program.bind(Refusal)}) return; }`;
    const check = (sites: readonly Site[]): string =>
      sites.map((site) => `if (${program.bind(site.check)}(${value}) !== true) return;`).join('\n');
    const guard = guardFor(step, value);
    // Small functions are inlined, so a conversion that JSON hardly ever needs is left to the engine.
    const isRare =
      guard !== 'false' &&
      step.mode.form === 'json' &&
      !step.node.owner?.shape.options.coerce &&
      scalarKind(step.kind)?.sort !== 'name';
    const converted = `${program.bind(step.convert)}(${value}, zone)`;
    const convert =
      step.kind === 'unknown'
        ? take(`${program.bind(copyUnknown)}(${converted}, ${depth}, ${program.bind(step.steps.limits)})`)
        : `if (!(${guard})) ${isRare ? 'return;' : take(converted)}`;
    const limits = holdsItems(step) ? step.rules.checks.filter(({ stage }) => stage === 'limit') : [];
    const present = [
      convert,
      check([...step.presenceOfTyped, ...limits]),
      step.contents.is === 'leaf'
        ? ''
        : `${value} = ${this.contents(step)}(${value}, ${depth}, zone); if (${value} === undefined) return;`,
      check(step.rules.checks.filter((site) => step.kind !== 'array' || !limits.includes(site))),
    ].join('\n');

    const cases = [
      step.field && step.absence.is !== 'implied' && passesWithout(step, undefined)
        ? `if (${value} === undefined) ${value} = ${step.fill}; else`
        : '',
      step.isNullable ? `if (${value} === null) { ${passesWithout(step, null) ? '' : 'return;'} } else` : '',
      step.kind === 'unknown' ? `if (${value} === undefined) return; else` : '',
    ];
    return [
      step.readBlank ? `if (typeof ${value} === 'string') ${value} = ${program.bind(step.readBlank)}(${value});` : '',
      step.absence.is === 'implied' ? `if (${value} === undefined) ${value} = ${isList(step.kind) ? '[]' : '{}'};` : '',
      `${cases.join(' ')} {\n${present}\n}`,
    ].join('\n');
  }

  private contents(step: Step): string {
    if (step.shape) return this.shape(step.shape);
    const { maxDepth, maxItems } = step.steps.limits;
    return this.program.declare(step, PARAMETERS, () => {
      const item = this.value(step.itemAt(0) as Step, 'item', 'depth + 1');
      const limits = (size: string): string =>
        `if (depth > ${Number(maxDepth)} || ${size} > ${Number(maxItems)}) return;`;
      if (isList(step.kind)) {
        return `${limits('input.length')}
          const out = new Array(input.length);
          for (let index = 0; index < input.length; index++) { let item = input[index];\n${item}\nout[index] = item; }
          return ${step.kind === 'set' ? 'new Set(out)' : 'out'};`;
      }
      const [made, put] =
        step.kind === 'map' ? ['new Map()', 'out.set('] : ['{}', `${this.program.bind(setOwn)}(out, `];
      return `if (input instanceof Map) return;
        const keys = Object.keys(input), out = ${made};
        ${limits('keys.length')}
        for (const key of keys) { let item = input[key];\n${item}\n${put}key, item); }
        return out;`;
    });
  }

  shape(step: ShapeStep): string {
    const { program } = this;
    const { fields, keys, undeclared } = step;
    return program.declare(step, PARAMETERS, () => {
      const values = fields.map((_, index) => `v${index}`);
      const sent = (key: string): string =>
        key in Object.prototype ? `${program.bind(getOwn)}(input, ${literal(key)})` : `input[${literal(key)}]`;
      const isKnown = (input: Dictionary): boolean => Object.keys(input).every((key) => undeclared.declared.has(key));
      return [
        `if (depth > ${Number(step.steps.limits.maxDepth)}) return;`,
        ...step.heldClasses.map((target) => `if (input instanceof ${program.bind(target)}) return;`),
        ...fields.map(
          (field, index) =>
            `let v${index} = ${sent(keys[index] as string)};\n${this.value(field, `v${index}`, 'depth + 1')}`,
        ),
        undeclared.treatment === 'reject' ? `if (!${program.bind(isKnown)}(input)) return;` : '',
        this.instance(step, values),
        ...fields.map((field, index) => {
          const test = defaultTest(field);
          const held = `out[${literal(step.properties[index] as string)}]`;
          return test ? `if (v${index} === undefined && !${program.bind(test)}(${held})) return;` : '';
        }),
        'return out;',
      ].join('\n');
    });
  }

  /** Where making the object is only assigning, that is written out. Anything more is left to the engine's own way. */
  private instance(step: ShapeStep, values: readonly string[]): string {
    const { program } = this;
    const { model, target, fields } = step.shape;
    if (!step.isAssigned) return `const out = ${program.bind(instantiate)}(${program.bind(step)}, [${values}], input);`;

    const assignments = step.fields.map((field, index) => {
      const { name, hasDefault } = fields[index]?.model ?? { name: '' };
      const assign = (value: string): string => `this[${literal(name)}] = ${value};`;
      if (hasDefault)
        return assign(
          `v${index} !== undefined ? v${index} : (defaults ??= new ${program.bind(target)}())[${literal(name)}]`,
        );
      const mayBeAbsent = field.fill === undefined && field.absence.is !== 'implied' && passesWithout(field, undefined);
      return `${mayBeAbsent ? `if (v${index} !== undefined) ` : ''}${assign(`v${index}`)}`;
    });
    const prototype = program.bind(model ? target.prototype : Object.prototype);
    const Made = program.constant(
      `Object.assign(function (${values}) { let defaults;\n${assignments.join('\n')} }, { prototype: ${prototype} })`,
    );
    // A field that has held null is not kept as a float, which each object would need a box of its own for.
    const hasSetter = fields.some((field) => field.model.name in target.prototype);
    if (!hasSetter) program.constant(`new ${Made}(${values.map(() => 'null')})`);
    const remember = step.outputOptions
      ? `${program.bind(outputOptions)}.set(out, ${program.bind(step.outputOptions)});`
      : '';
    return `const out = new ${Made}(${values});\n${remember}`;
  }
}

/** A function that only accepts, for a whole input or for an object in it. Undefined where there can be none. */
export function compileAcceptor(subject: Step | ShapeStep): Acceptor | undefined {
  const isShape = subject instanceof ShapeStep;
  if (!(isShape ? isAcceptableShape(subject) : isAcceptable(subject))) return undefined;
  const writer = new AcceptorWriter();
  // Text can stand for an object in a field, but not as the whole input.
  const outer = !isShape && subject.shape ? "if (typeof input === 'string') return;" : '';
  const body = isShape
    ? `return ${writer.shape(subject)}(${PARAMETERS});`
    : `${outer}\n${writer.value(subject, 'input', 'depth')}\nreturn input;`;
  // A constructor that throws may be one that the engine would never reach.
  return writer.program.build(`(${PARAMETERS}) => { try {\n${body}\n} catch {} }`);
}
