import { Field, MapName } from '../decorators/field.js';
import { definitionErrorAt } from '../errors/definition-error.js';
import { report } from '../errors/warning.js';
import { outermostClasses } from '../express/authorize.js';
import { Setup } from '../express/routes/route-spec.js';
import { foreignReader } from '../interop/foreign-reader.js';
import { isDescribed } from '../model/class-model.js';
import type { Class } from '../model/field-type.js';
import { hooksOf } from '../model/hooks.js';
import { NO_OPTIONS, type Options } from '../model/options.js';
import { resolveType } from '../model/resolve-type.js';
import { type TypeInput, toFieldType } from '../model/t.js';
import { filledFields } from '../rule-set/loads.js';
import type { RuleNode } from '../rule-set/rule-set.js';
import type { LookupOptions } from '../rules/lookup-scope.js';

const PRIMITIVES = new Set<unknown>([String, Number, Boolean, BigInt]);

// Compilers record these for interfaces, unions and lists. A Date is for a later pipe, as with ValidationPipe.
const UNCHECKED = new Set<unknown>([Object, Array, Function, Promise, Symbol, Map, Set, Date, Buffer]);

/** Whether the type that the compiler recorded for a parameter says what to check. */
export function isCheckable(metatype: unknown, name: string | undefined): metatype is Class {
  if (typeof metatype !== 'function' || UNCHECKED.has(metatype)) return false;
  if (name === undefined) return true;
  // In `@Param('id', UserById) user: User`, the class is what a later pipe makes of the value.
  const { type } = resolveType(toFieldType(metatype as Class));
  return type.kind !== 'class' || isDescribed(type.target, foreignReader(NO_OPTIONS));
}

export const isPrimitive = (type: TypeInput): boolean => PRIMITIVES.has(type);

/** A class whose one field is the argument, so that paths start with the name that the client used. */
function holderOf(type: TypeInput, name: string): Class {
  class Argument {}
  for (const decorate of [Field(type as Class, { optional: isPrimitive(type) }), MapName(name)])
    (decorate as PropertyDecorator)(Argument.prototype, name);
  return Argument;
}

function reportUnmetNeeds({ type, rules, owner }: RuleNode, options: Options): void {
  const say = (problem: string): void =>
    report('needs-request', `${owner?.label}: A pipe is not given the request, so ${problem}`, options);
  if (type.kind === 'file') say("it never gets a file. Take that with Nest's @UploadedFile().");
  for (const { name, definition, args } of rules) {
    const { ignore, where } = (definition.needs === 'lookup' && (args[2] as LookupOptions | undefined)) || {};
    if ([ignore, where, ...Object.values(where ?? {})].some((given) => typeof given === 'function'))
      say(`param() or a function has no value for the rule "${name}". Use sibling(), or check it in the handler.`);
  }
}

export function setUpArgument(type: TypeInput, name: string | undefined, app: Options): Setup {
  const setup = new Setup(name === undefined ? type : holderOf(type, name), { app, route: NO_OPTIONS });
  const guarded = outermostClasses(type).find((target) => hooksOf(target).authorize);
  if (guarded)
    throw definitionErrorAt(guarded.name, 'A pipe is not given the request, so authorize() cannot run. Use a guard.');
  for (const [option, form] of [
    ['timeZone', 'string'],
    ['groups', 'list'],
  ] as const) {
    const problem = `A pipe is not given the request, so the option ${option} must be a ${form}.`;
    if (typeof setup.options[option] === 'function') throw definitionErrorAt((type as Class).name, problem);
  }
  const sourced = filledFields(setup.json.ruleSet)[0];
  if (sourced) {
    const problem =
      'A pipe is not given the request, so it cannot fill this field. Make it a parameter of the handler.';
    throw definitionErrorAt(sourced.label, problem);
  }
  for (const node of setup.json.ruleSet.nodes) reportUnmetNeeds(node, setup.options);
  return setup;
}
