import { copyUnknown } from '../engine/limits.js';
import { readingOf } from '../engine/plan/converters.js';
import type { Site } from '../engine/plan/site.js';
import { holdsItems, isQuiet, type ShapeStep, Step } from '../engine/plan/step.js';
import { cleaned } from '../engine/read/read.js';
import { scalarKind } from '../kinds/kind-of.js';
import { isList } from '../model/field-type.js';
import { isPlainObject, setOwn } from '../values/objects.js';
import { Refusal } from '../wire/refusal.js';
import { trimText } from '../wire/scalars.js';
import { passesWithout, wireStepOf } from './acceptable.js';
import { literal, Program } from './program.js';
import { type Choices, choicesOf, type ObjectChoice } from './union-choices.js';

export const PARAMETERS = 'input, depth, zone, app';

/** True only for values that need no conversion, which in JSON is nearly all of them. */
function guardFor({ node, mode }: Step, value: string): string {
  const { type } = node;
  const scalar = scalarKind(type.kind);
  if (scalar) return scalar.asSent?.(value, type, readingOf(node, mode)) ?? 'false';
  if (mode.form === 'text') return 'false';
  if (node.shape) return `typeof ${value} === 'object' && ${value} !== null && !Array.isArray(${value})`;
  return type.kind === 'array' ? `Array.isArray(${value})` : 'false';
}

/** Writes statements that turn a variable from what was sent into what is kept, and give up with a bare `return`. */
export abstract class ValueWriter {
  readonly program = new Program();

  /** The name of the function for an object. */
  abstract shape(step: ShapeStep): string;

  protected take(value: string, result: string): string {
    return `{ ${value} = ${result}; if (${value} instanceof ${this.program.bind(Refusal)}) return; }`;
  }

  /** An expression for one of the app's functions, whose result is noted for the engine. */
  protected callApp(called: object, about: string, call: string): string {
    return `(app.isCalling = true, app.note(${this.program.bind(called)}, ${about}, ${call}))`;
  }

  private checks(sites: readonly Site[], value: string): string {
    const quiet = sites.filter(isQuiet);
    return quiet.map((site) => `if (${this.program.bind(site.check)}(${value}) !== true) return;`).join('\n');
  }

  private copy({ steps }: Step, value: string, depth: string): string {
    return `${this.program.bind(copyUnknown)}(${value}, ${depth}, ${this.program.bind(steps.limits)})`;
  }

  /** `whenAbsent` takes the place of the step's own way with a field that was not sent. */
  value(step: Step, value: string, depth: string, whenAbsent?: string): string {
    const { absence, field, kind, isNullable, contents } = step;
    const isFilled = field && absence.is !== 'implied' && whenAbsent === undefined && passesWithout(step, undefined);
    const absent = whenAbsent ?? (isFilled ? `${value} = ${step.fill};` : undefined);
    const isOpen = kind === 'unknown' || kind === 'union' || contents.is === 'cast';
    const cases = [
      absent !== undefined || isOpen ? `if (${value} === undefined) { ${absent ?? 'return;'} } else` : '',
      isNullable ? `if (${value} === null) { ${this.passesNull(step) ? '' : 'return;'} } else` : '',
    ];
    return [
      this.before(step, value, depth),
      absence.is === 'implied' ? `if (${value} === undefined) ${value} = ${isList(kind) ? '[]' : '{}'};` : '',
      `${cases.join(' ')} {\n${contents.is === 'cast' ? this.cast(step, value, depth) : this.present(step, value, depth)}\n}`,
    ].join('\n');
  }

  private passesNull(step: Step): boolean {
    return step.rules.presence.every(isQuiet) && passesWithout(step, null);
  }

  /** Blanks, and `@Transform`. A blank for a transform is left to the engine. */
  private before(step: Step, value: string, depth: string): string {
    const { readBlank, transform, field } = step;
    const unblanked = readBlank && `${this.program.bind(readBlank)}(${value})`;
    if (!transform) return unblanked ? `if (typeof ${value} === 'string') ${value} = ${unblanked};` : '';
    const call = `${this.program.bind(transform)}(${value}, input, zone)`;
    return `if (${field?.model.exposed && !field.model.partial ? 'true' : `${value} !== undefined`}) {
      ${unblanked ? `if (typeof ${value} === 'string' && ${unblanked} !== ${value}) return;` : ''}
      if (typeof ${value} === 'object') ${this.take(value, this.copy(step, value, depth))}
      ${this.take(value, this.callApp(transform, 'input', call))}
    }`;
  }

  private converted(step: Step, value: string, depth: string): string {
    const call = `${this.program.bind(step.convert)}(${value}, zone)`;
    if (step.kind === 'unknown') return this.take(value, this.copy(step, call, depth));
    const guard = guardFor(step, value);
    // Small functions are inlined, so a conversion that JSON hardly ever needs is left to the engine.
    const isRare =
      guard !== 'false' &&
      !(step.mode.form === 'json' ? readingOf(step.node, step.mode) : { readsText: true }).readsText &&
      scalarKind(step.kind)?.sort !== 'name';
    return `if (!(${guard})) ${isRare ? 'return;' : this.take(value, call)}`;
  }

  private clean({ cleaners, node, mode, steps, phase }: Step, value: string, sent: string): string {
    if (cleaners === undefined) return '';
    const { program } = this;
    const { convert } = steps.of(node, { ...mode, form: 'held' }, phase);
    const call = this.callApp(cleaners, sent, `${program.bind(cleaned)}(${program.bind(node)}, ${value})`);
    return `${this.take(value, call)} if (${value} == null) return; ${this.take(value, `${program.bind(convert)}(${value}, zone)`)}`;
  }

  private present(step: Step, value: string, depth: string): string {
    const { rules, contents, cleaners } = step;
    const limits = holdsItems(step) ? rules.checks.filter(({ stage }) => stage === 'limit') : [];
    const choices = contents.is === 'union' && (choicesOf(step) as Choices);
    const sent = cleaners ? this.program.name('s') : '';
    return [
      sent && `const ${sent} = ${value};`,
      choices ? '' : this.converted(step, value, depth),
      this.clean(step, value, sent),
      this.checks([...step.presenceOfTyped, ...limits], value),
      choices ? this.union(choices, value, depth) : this.inside(step, value, depth),
      this.checks(
        rules.checks.filter((site) => step.kind !== 'array' || !limits.includes(site)),
        value,
      ),
    ].join('\n');
  }

  private inside(step: Step, value: string, depth: string): string {
    if (step.contents.is === 'leaf') return '';
    const name = step.shape ? this.shape(step.shape) : this.collection(step);
    return `${value} = ${name}(${value}, ${depth}, zone, app); if (${value} === undefined) return;`;
  }

  /** Only of a scalar, which the app's function needs no copy of. */
  private cast(step: Step, value: string, depth: string): string {
    const { program } = this;
    const { convert, trimsFirst } = step.contents as Extract<Step['contents'], { is: 'cast' }>;
    const wire = wireStepOf(step);
    return [
      `if (typeof ${value} === 'object') return;`,
      trimsFirst ? `${value} = ${program.bind(trimText)}(${value});` : '',
      this.checks(step.rules.presence, value),
      wire ? `${this.value(wire, value, depth)} if (${value} == null || typeof ${value} === 'object') return;` : '',
      this.checks(step.rules.checks, value),
      this.take(value, this.callApp(convert, value, `${program.bind(convert)}(${value}, zone)`)),
      step.kind === 'unknown' ? `if (typeof ${value} === 'object') return;` : '',
      this.value(step.result, value, depth),
    ].join('\n');
  }

  private union({ scalars, list, object }: Choices, value: string, depth: string): string {
    const { program } = this;
    const member = (step: Step | undefined): string => (step ? this.present(step, value, depth) : 'return;');
    const tagged = (choice: ObjectChoice | undefined): string => {
      if (choice === undefined || choice instanceof Step) return member(choice);
      const cases = choice.cases.map(([tag, inner]) => `case ${program.bind(tag)}: {\n${tagged(inner)}\nbreak; }`);
      return `switch (${value}[${literal(choice.key)}]) {\n${cases.join('\n')}\ndefault: return; }`;
    };
    const read = program.name('m');
    const tries = scalars.map(
      ({ convert }) => `(${read} = ${program.bind(convert)}(${value}, zone)) instanceof ${program.bind(Refusal)}`,
    );
    return `if (typeof ${value} !== 'object') { let ${read}; if (${tries.join(' && ') || 'true'}) return; ${value} = ${read}; }
      else if (Array.isArray(${value})) {\n${member(list)}\n}
      else if (${value}.constructor === Object || ${program.bind(isPlainObject)}(${value})) {\n${tagged(object)}\n}
      else return;`;
  }

  private collection(step: Step): string {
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
}
