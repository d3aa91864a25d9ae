import { DefinitionError, definitionErrorAt } from '../errors/definition-error.js';
import { isDataClass } from './class-model.js';
import { type Class, type FieldType, fieldType, type TypeDefinition } from './field-type.js';
import { forgetResolutions, resolveType } from './resolve-type.js';
import { type Infer, type TypeInput, t, toFieldType } from './t.js';
import { typeDefinitions } from './type-definitions.js';

/** A class whose constructor is private shows its objects only by its prototype, and `Buffer` only by its constructor. */
type ObjectOf<Target> = Target extends abstract new (
  ...args: never[]
) => infer Value
  ? Value
  : Target extends { readonly prototype: infer Value }
    ? Value
    : never;

const LOOPING_WIRE =
  '`wire` is what a client sends, such as t.string, and cannot be the class itself or lead back to it.';

const wires = new WeakMap<Class, FieldType>();

/** A list or an object may hold the class again. With neither between, reading a value would never end. */
function checkWire(target: Class, place: string): void {
  const reached = new Set([target]);
  for (const each of reached) {
    const wire = wires.get(each);
    const { type } = resolveType(wire ?? t.unknown);
    for (const member of type.kind === 'union' ? type.members : [type]) {
      if (member.kind !== 'instance') continue;
      if (member.target === target) throw definitionErrorAt(place, LOOPING_WIRE);
      reached.add(member.target);
    }
  }
}

/**
 * Says how the objects of a class travel, for a class that has no fields to declare. `in` gets a value of the type
 * `wire`, and refuses it by throwing. Call it before the routes that use the class are registered.
 *
 * @example
 * defineType(Decimal, { wire: t.string, in: (text) => new Decimal(text), out: (value) => value.toString() });
 */
export function defineType<Target extends { readonly prototype: object }, const Wire extends TypeInput>(
  target: Target,
  definition: {
    readonly wire: Wire;
    readonly in: (wire: Infer<Wire>) => ObjectOf<Target>;
    readonly out: (value: ObjectOf<Target>) => NoInfer<Infer<Wire>>;
  },
): void;
export function defineType(target: Class, definition: Omit<TypeDefinition, 'wire'> & { wire: TypeInput }): void {
  if (typeof target !== 'function' || target.prototype === undefined) {
    throw new DefinitionError('defineType needs a class. An import cycle can leave one undefined.');
  }
  const place = `defineType(${target.name})`;
  if (toFieldType(target).kind !== 'class' || isDataClass(target)) {
    throw definitionErrorAt(place, 'This type already has its way to travel. To change that for a field, use @Cast.');
  }
  if (definition?.wire === undefined || typeof definition.in !== 'function' || typeof definition.out !== 'function') {
    throw definitionErrorAt(place, 'It needs a field type as `wire`, and the functions `in` and `out`.');
  }
  if (definition.wire === target) throw definitionErrorAt(place, LOOPING_WIRE);
  const wire = toFieldType(definition.wire);
  wires.set(target, wire);
  typeDefinitions.set(target, {
    // It may name classes that are not loaded or defined yet, so it is checked when it is used.
    wire: fieldType({
      kind: 'lazy',
      get() {
        checkWire(target, place);
        return wire;
      },
    }),
    in: definition.in,
    out: definition.out,
  });
  forgetResolutions();
}
