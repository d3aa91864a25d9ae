import { DefinitionError, locateErrors } from '../errors/definition-error.js';
import { hooksOf } from '../model/hooks.js';
import { conditionsOf, isSwitchable, type RuleNode, type Shape, type ShapeField } from '../rule-set/rule-set.js';
import { getOwn, ignoreRejection, isKeyed, isThenable } from '../wire/objects.js';
import { blankConstructor, emitAssign, emitFinish, emitInstance } from './emit-instance.js';
import { type Emitter, emitValue, ValueEmitter } from './emit-value.js';
import { prepareInput } from './hooks.js';
import { keyOf, type Mode } from './mode.js';
import { callWalk, literal, OWN_SLOT, type Program, placeOf, type Slot } from './program.js';
import type { Run } from './run.js';
import { Site, walkRule } from './site.js';

function modeOf({ model: { source } }: ShapeField, mode: Mode): Mode {
  if (source === undefined || mode.form === 'held' || mode.trusted) return mode;
  return { ...mode, form: source.from === 'request' ? 'held' : 'text' };
}

const isSourced = (field: ShapeField, mode: Mode): boolean => modeOf(field, mode) !== mode;

function emitRead(program: Program, field: ShapeField, mode: Mode): string {
  if (field.model.computed) return `view[${literal(field.model.name)}]`;
  if (isSourced(field, mode)) return `run.environment.readSource?.(${program.bind(field)})`;
  const key = keyOf(field, mode.form);
  return key in Object.prototype ? `${program.bind(getOwn)}(input, ${literal(key)})` : `input[${literal(key)}]`;
}

/** Whether an instance differs from the input that it is made of: by a name, a cast or an enum's spelling. */
function differsFromInput(node: RuleNode | undefined, seen = new Set<RuleNode>()): boolean {
  if (node === undefined || seen.has(node)) return false;
  seen.add(node);
  if (node.type.kind === 'enum') return node.type.cases.by === 'name';
  const fields = node.type.kind === 'class' && seen.size > 1 ? [] : (node.shape?.fields ?? []);
  if (fields.some(({ model, inputName }) => inputName !== model.name || model.cast || model.transformsIn.length > 0))
    return true;
  const children = [node.item, ...(node.items ?? []), ...(node.members ?? []), ...fields.map((field) => field.node)];
  return children.some((child) => differsFromInput(child, seen));
}

function needsView(node: RuleNode | undefined): boolean {
  if (node === undefined || node.recursive) return false;
  return (
    node.rules.some(({ definition }) => definition.foreign?.needsObject) ||
    needsView(node.item) ||
    needsView(node.inside?.get('*'))
  );
}

function nestedPrepare({ target }: Shape): (input: unknown, run: Run) => unknown {
  return (input, run) => {
    const prepared = prepareInput(target, input, run.environment.req);
    if (!isThenable(prepared)) return isKeyed(prepared) ? prepared : {};
    ignoreRejection(prepared);
    throw new DefinitionError(
      `${target.name}: The \`prepare\` hook of a nested class cannot be async. Move the work to the outermost class.`,
    );
  };
}

function emitUnknownKeys(program: Program, shape: Shape, mode: Mode, up: string): string {
  if (shape.options.unknownKeys !== 'reject' || mode.form === 'held') return '';
  const inputs = shape.fields.filter((field) => !isSourced(field, mode) && !field.model.computed);
  const read = inputs.flatMap(({ node, inputName }) =>
    node.rules.flatMap(({ definition, args }) => definition.reads?.(inputName, ...args) ?? []),
  );
  const known = new Set([...inputs.map(({ inputName }) => inputName), ...read, shape.tag?.key]);
  return `for (const name of Object.keys(input)) {
    if (${program.isFull}) break;
    if (!${program.bind(known)}.has(name) && input[name] !== undefined) run.fail(${program.bind(new Site(walkRule('unknown_key')))}, false, ${up}, name);
  }`;
}

function emitFields(emitter: Emitter, mode: Mode, slots: ReadonlyMap<ShapeField, Slot>): string {
  const fields = [...slots]
    .filter(([field]) => !field.model.computed)
    .map(([field, slot]) => {
      const check = locateErrors(field.label, () => emitValue(emitter, field.node, slot, modeOf(field, mode)));
      return `let ${slot.value} = ${emitRead(emitter.program, field, mode)};\n${check}`;
    });
  return fields.join('\n');
}

/** class-validator's conditions and custom constraints get the whole object, so every field is read before any is checked. */
function emitFieldsWithView(emitter: Emitter, shape: Shape, mode: Mode, slots: ReadonlyMap<ShapeField, Slot>): string {
  const { program } = emitter;
  const reads: string[] = [];
  const checks: string[] = [];
  for (const [field, slot] of slots) {
    const { name, computed } = field.model;
    const switchedOn = conditionsOf(field.model)
      .map((condition) => `${program.bind(condition)}(view, view[${literal(name)}])`)
      .join(' && ');
    const { read, check } = locateErrors(field.label, () =>
      new ValueEmitter(emitter, field.node, slot, modeOf(field, mode)).emit(switchedOn || undefined),
    );
    const declare = `let ${slot.value} = ${emitRead(program, field, mode)};\n${read}`;
    const show = `if (${slot.value} !== undefined) ${emitAssign(program, 'view', name, slot.value)}`;
    // A getter may rely on the other fields' types.
    if (computed) checks.push(mode.rules ? `if (run.count === mark) {\n${declare}\n${check}\n}` : '');
    else {
      reads.push(declare, show);
      checks.push(check, show);
    }
  }
  const View = shape.model?.parameters?.some(Boolean) ? blankConstructor(shape.target) : shape.target;
  return [`const view = new ${program.bind(View)}();`, ...reads, ...checks].join('\n');
}

/** The name of the function that checks and hydrates a class or an inline object. */
export function shapeWalk(emitter: Emitter, shape: Shape, mode: Mode): string {
  const { program } = emitter;
  return program.walk(shape, mode, () => {
    const { model, target, fields } = shape;
    const node: RuleNode = {
      type: model ? { kind: 'class', target } : { kind: 'object', fields: {} },
      rules: [],
      optional: false,
      shape,
    };
    const hasView = fields.some(
      (field) => isSwitchable(field.model) || (mode.rules && (field.model.computed || needsView(field.node))),
    );
    const up = `(here ??= ${placeOf(program, node, OWN_SLOT, mode, false)})`;
    const slots = new Map(
      fields.map((field): [ShapeField, Slot] => [
        field,
        {
          value: program.name('field'),
          up,
          key: literal(field.inputName),
          depth: 'depth + 1',
          object: hasView ? 'view' : 'undefined',
        },
      ]),
    );
    const readsInstances = model && mode.form !== 'held' && (mode.form === 'text' || differsFromInput(node));
    const held = (): string => callWalk(shapeWalk(emitter, shape, { ...mode, form: 'held' }), OWN_SLOT);
    const prepares = model && mode.rules && mode.form !== 'held' && hooksOf(target).prepare;

    return [
      `if (${program.isFull}) return undefined;`,
      `if (depth > ${Number(program.limits.maxDepth)}) return void ${program.fail(program.limits.tooDeep, OWN_SLOT)};`,
      readsInstances ? `if (input instanceof ${program.bind(target)}) return ${held()};` : '',
      prepares ? `if (up !== undefined) input = ${program.bind(nestedPrepare(shape))}(input, run);` : '',
      'const mark = run.count;\nlet here, outcome;',
      hasView ? emitFieldsWithView(emitter, shape, mode, slots) : emitFields(emitter, mode, slots),
      emitUnknownKeys(program, shape, mode, up),
      'if (run.count !== mark) return undefined;',
      emitInstance(program, shape, (field) => slots.get(field)?.value as string, mode.rules),
      emitFinish(program, shape, mode),
      'return out;',
    ]
      .filter(Boolean)
      .join('\n');
  });
}
