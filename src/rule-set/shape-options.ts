import { locateErrors } from '../errors/definition-error.js';
import { report } from '../errors/warning.js';
import { checkOptions } from '../model/check-options.js';
import type { FieldModel } from '../model/class-model.js';
import { classOptionsOf } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import { applyNaming } from '../model/naming.js';
import { mergeOptions, type OptionLayers, type Options } from '../model/options.js';
import type { ShapeField } from './rule-set.js';

/** Options that a class may set for itself when it is nested. The others hold for the whole input. */
export const PER_CLASS = [
  'unknownKeys',
  'exact',
  'coerce',
  'trim',
  'absent',
  'blanks',
  'immutable',
  'naming',
  'enums',
] as const;

export const readAlike = (left: Options, right: Options): boolean => PER_CLASS.every((key) => left[key] === right[key]);

/** `exact` overrules what a weaker layer says. In its own layer or a stronger one, that would be ignored in silence. */
function checkBesideExact(weakestFirst: readonly Options[], place: string): void {
  const from = weakestFirst.findLastIndex(({ exact }) => exact !== undefined);
  if (!weakestFirst[from]?.exact) return;
  const given: Options = Object.assign({}, ...weakestFirst.slice(from));
  const idle = given.coerce ? 'coerce' : given.absent === 'fill' ? 'absent' : given.trim ? 'trim' : undefined;
  if (idle)
    report('option-not-used', `${place}: Under exact, the option ${idle} does not act on JSON. Remove one of the two.`);
}

/** A class spells its names the same wherever it is nested, so `naming` and `enums` are not handed down. */
export function optionsOfClass(target: Class, layers: OptionLayers, outer?: Options): Options {
  const { app, route } = layers;
  const own = classOptionsOf(target);
  locateErrors(target.name, () => checkOptions(own, target.name));
  checkBesideExact([app, own, route], target.name);
  if (outer === undefined) return mergeOptions(own, layers);
  const inherited = { ...outer, naming: app.naming, enums: app.enums };
  return { ...outer, ...Object.fromEntries(PER_CLASS.map((key) => [key, route[key] ?? own[key] ?? inherited[key]])) };
}

/** A type such as `Partial<Strict>` is read as the class that all its fields come from. */
export function optionsOfInline(fields: readonly FieldModel[], layers: OptionLayers, outer: Options): Options {
  const [origin, ...others] = new Set(fields.flatMap(({ origin }) => origin ?? []));
  if (origin === undefined || others.length > 0) return outer;
  return { ...optionsOfClass(origin, layers, outer), naming: outer.naming, enums: outer.enums };
}

export function namesFor(
  model: FieldModel,
  { naming }: Options,
  { route }: OptionLayers,
): Pick<ShapeField, 'inputName' | 'outputName' | 'formerName' | 'enums'> {
  const named = applyNaming(model.name, route.naming ?? model.naming ?? naming);
  const fromSource =
    model.source?.from === 'headers'
      ? applyNaming(model.name, 'kebab-case')
      : model.source?.from === 'params' || model.source?.from === 'cookies'
        ? model.name
        : named;
  return {
    inputName: model.source?.name ?? model.inputName ?? fromSource,
    outputName: model.outputName ?? named,
    formerName: model.isData && named !== model.inputName ? named : undefined,
    enums: model.originEnums && (route.enums ?? model.originEnums),
  };
}
