import { classOptionsOf, lineageOf } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import { hooksOf } from '../model/hooks.js';
import { absentValue, isDemanded, isSwitchable, type Shape, type ShapeField } from '../rule-set/rule-set.js';
import { getOwn, setOwn } from '../wire/objects.js';
import type { Mode } from './mode.js';
import { literal, type Program } from './program.js';

export function emitAssign(program: Program, target: string, name: string, value: string): string {
  return name === '__proto__'
    ? `${program.bind(setOwn)}(${target}, ${literal(name)}, ${value});`
    : `${target}[${literal(name)}] = ${value};`;
}

/** An object of the class without running its constructor. */
export function blankConstructor(target: Class): Class {
  function Blank(): void {}
  Blank.prototype = target.prototype;
  return Blank as unknown as Class;
}

const CONSTRUCTOR_LOGIC = /\bconstructor\s*\(|#|\baccessor\s|__runInitializers/;

/**
 * `new` defines every field as `undefined` first. That is slow, and an optional field's key must then be deleted, which
 * is slower. So the constructor is skipped where defining fields is all that it does.
 */
function onlyDefinesFields({ target, model, fields }: Shape): boolean {
  const hasOthers = model?.initialKeys.some((key) => !fields.some((field) => field.model.name === key));
  const hasLogic = lineageOf(target).some(
    (layer) => !/^class\b/.test(String(layer)) || CONSTRUCTOR_LOGIC.test(String(layer)),
  );
  return !hasOthers && !hasLogic;
}

const mayBeLeftOut = ({ node, model }: ShapeField): boolean =>
  isSwitchable(model) || (!isDemanded(node) && absentValue(node) === undefined);

/** Statements that make `out` from the variables that hold the fields' values. */
export function emitInstance(
  program: Program,
  shape: Shape,
  variableOf: (field: ShapeField) => string,
  rulesRan: boolean,
): string {
  const { model, target } = shape;
  const fields = shape.fields.filter((field) => !field.model.computed);
  const parameters = (model?.parameters ?? []).map((name) => fields.find((field) => field.model.name === name));
  const leavesKey = (field: ShapeField): boolean =>
    !field.model.hasDefault && Boolean(model?.initialKeys.includes(field.model.name));
  const isOptional = (field: ShapeField): boolean => mayBeLeftOut(field) || !rulesRan;
  const skipsConstructor = model !== undefined && onlyDefinesFields(shape);

  const assignments = fields.map((field) => {
    const { name, hasDefault } = field.model;
    const value = variableOf(field);
    const store = emitAssign(program, 'out', name, value);
    // The constructor has had the value, and may have changed it.
    const assign = parameters.includes(field) ? `{ if (out[${literal(name)}] === undefined) ${store} }` : store;
    if (!isOptional(field)) return assign;
    let otherwise = leavesKey(field) && !skipsConstructor ? `else delete out[${literal(name)}];` : '';
    if (skipsConstructor && hasDefault) {
      otherwise = `else ${emitAssign(program, 'out', name, `(defaults ??= new ${program.bind(target)}())[${literal(name)}]`)}`;
    }
    return `if (${value} !== undefined) ${assign} ${otherwise}`;
  });

  const args = parameters.map((field) => (field ? variableOf(field) : 'undefined')).join(', ');
  const made =
    model === undefined ? '{}' : `new ${program.bind(skipsConstructor ? blankConstructor(target) : target)}(${args})`;
  return `let defaults;\nconst out = ${made};\n${assignments.join('\n')}`;
}

/** An instance remembers a `naming` or `enums` that came from outside its class, since `JSON.stringify` passes no options. */
export const outputOptions: WeakMap<object, Shape['options']> = new WeakMap();

/** A copy keeps the properties that are no input, apart from functions, which may be bound to the original. */
function copyState(original: object, copy: object, names: readonly string[]): void {
  for (const name of names) {
    const value = getOwn(original, name);
    if (value !== undefined && typeof value !== 'function') setOwn(copy, name, value);
  }
}

export function emitFinish(program: Program, shape: Shape, mode: Mode): string {
  const { model, target, options, tag } = shape;
  if (model === undefined) return '';
  const own = classOptionsOf(target);
  const { naming, enums } = options;
  const keepsTag = tag?.keep && !shape.fields.some(({ inputName }) => inputName === tag.key);
  // State that a constructor derives from its parameters has just been derived anew.
  const copiesState =
    mode.form === 'held' && mode.trusted && model.ignored.length > 0 && !model.parameters?.some(Boolean);
  const waits = options.immutable || (mode.rules && hooksOf(target).after);
  return [
    copiesState
      ? `if (input instanceof ${program.bind(target)}) ${program.bind(copyState)}(input, out, ${program.bind(model.ignored)});`
      : '',
    keepsTag ? emitAssign(program, 'out', tag.key, program.bind(tag.value)) : '',
    naming !== own.naming || enums !== own.enums
      ? `${program.bind(outputOptions)}.set(out, ${program.bind({ naming, enums })});`
      : '',
    waits ? `run.defer({ shape: ${program.bind(shape)}, up, key, value: out, runsHook: ${mode.rules} });` : '',
  ].join('\n');
}
