import type { FieldModel } from '../../model/class-model.js';
import type { Shape, ShapeField } from '../../rule-set/rule-set.js';
import { type Dictionary, getOwn, setOwn } from '../../values/objects.js';
import type { ShapeStep } from '../plan/step.js';
import type { Entry } from '../run.js';
import { outputOptions } from './output-options.js';

const takesFields = ({ model }: Shape): boolean => model?.parameters?.some(Boolean) ?? false;

function makeDefaults(shape: Shape): Dictionary {
  const isConstructed = shape.model !== undefined && !takesFields(shape);
  const defaults = isConstructed ? (new shape.target() as Dictionary) : {};
  for (const { model } of shape.fields) {
    if (model.makeDefault) setOwn(defaults, model.name, model.makeDefault());
    else if (!isConstructed) setOwn(defaults, model.name, model.sampleDefault);
  }
  return defaults;
}

/** The default that the instance will have. A computed one, such as today's date, is made once for both. */
export function defaultIn(holder: Entry, { name, hasDefault }: FieldModel): unknown {
  if (!hasDefault || holder.shape === undefined) return undefined;
  holder.defaults ??= (holder.built as Dictionary | undefined) ?? makeDefaults(holder.shape.shape);
  return holder.defaults[name];
}

/** An object of the class for rules to look at. */
export function draftInstance({ shape, Blank }: ShapeStep, values: readonly unknown[]): object {
  const isConstructed = shape.model !== undefined && !takesFields(shape) && !shape.partial;
  const draft = isConstructed ? new shape.target() : new Blank();
  for (const [index, { model }] of shape.fields.entries()) {
    const value =
      values[index] !== undefined || !model.hasDefault
        ? values[index]
        : (model.makeDefault?.() ?? (isConstructed ? undefined : model.sampleDefault));
    if (value !== undefined) setOwn(draft, model.name, value);
  }
  return draft;
}

function finish({ shape, mode }: ShapeStep, made: object, input: unknown): void {
  const { model, target, tag } = shape;
  // A copy keeps the properties that are no input, apart from functions, which may be bound to the original. State that a
  // constructor derives from its parameters has just been derived anew.
  if (mode.form === 'held' && mode.trusted && input instanceof target && !takesFields(shape)) {
    for (const name of model?.ignored ?? []) {
      const value = getOwn(input, name);
      if (value !== undefined && typeof value !== 'function') setOwn(made, name, value);
    }
  }
  if (tag?.keep && !shape.fields.some(({ inputName }) => inputName === tag.key)) setOwn(made, tag.key, tag.value);
}

/** Makes the instance of its fields' values, in their order. A field without one gets its default, or no key. */
export function instantiate(
  step: ShapeStep,
  values: readonly unknown[],
  input: unknown,
  seenDefaults?: Dictionary,
): object {
  const { shape, properties } = step;
  const { model, target, fields } = shape;
  const isConstructed = model !== undefined && !step.skipsConstructor && !(shape.partial && takesFields(shape));
  const parameters = isConstructed && takesFields(shape) ? model.parameters : undefined;
  let defaults = seenDefaults;
  let made: Dictionary;
  if (parameters)
    made = new target(...parameters.map((name) => values[step.indexes.get(name ?? '') ?? -1])) as Dictionary;
  else made = isConstructed ? (defaults ?? makeDefaults(shape)) : new step.Blank();

  for (let index = 0; index < properties.length; index++) {
    const name = properties[index] as string;
    const value = values[index];
    if (value !== undefined) {
      // The constructor has had the value, and may have changed it.
      if (!parameters?.includes(name) || made[name] === undefined) setOwn(made, name, value);
      continue;
    }
    const { hasDefault, makeDefault } = (fields[index] as ShapeField).model;
    if (isConstructed && !(parameters && makeDefault)) {
      if (!hasDefault && model.initialKeys.includes(name)) delete made[name];
    } else if (hasDefault) {
      defaults ??= makeDefaults(shape);
      setOwn(made, name, defaults[name]);
    }
  }
  if (model && !step.isAssigned) finish(step, made, input);
  if (step.outputOptions) outputOptions.set(made, step.outputOptions);
  return made;
}
