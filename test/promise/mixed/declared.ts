// With a declaration that no value can meet in some place of a class, input that reaches that place is refused, or the
// programmer has been told.
import { buildClass, lookup } from './build-class';
import { isPlain } from './draw-input';
import { allFields, allOptions, partsOf } from './parts';
import type { Property } from './search';
import { UNMEETABLE } from './unmeetable';

/** How often accepted input has reached the place of a declaration that was reported. */
export const told = { count: 0 };

function adapt(drawn, { pick }) {
  // A kept key could have the field's name.
  for (const options of allOptions(drawn)) if (options.unknownKeys === 'keep') delete options.unknownKeys;
  const names = allFields(drawn.root).map(({ name }) => name);
  const isPlace = ({ name, ignored }) => !ignored && names.indexOf(name) === names.lastIndexOf(name);
  const places = [...partsOf(drawn.root)].flatMap((part) =>
    part.kind === 'class' ? part.fields.filter(isPlace).map((field) => [part, field]) : [],
  );
  if (places.length === 0) return;
  const [shape, field] = pick(places);
  shape.planted = { by: pick(Object.keys(UNMEETABLE)), name: field.name };
  // A default is no input, and a class asks for rules and for `@ValidateNested` to be off outside their groups.
  for (const each of [field, ...allFields(field.type)]) delete each.hasDefault;
  delete field.expose?.groups;
  delete field.constraint?.groups;
  if (allFields(drawn.root).some(({ isImplied }) => isImplied)) delete drawn.options.groups;
  // A subclass's hook overrides its parent's, and a class's hook may call its method of that name.
  for (const part of partsOf(drawn.root))
    if (/^after/.test(part.hook) && (part === shape || part.parent === shape)) delete part.hook;
}

const insideOf = (value): unknown[] =>
  value instanceof Map || value instanceof Set ? [...value.values()] : Object.values(value);

/** The values that instances have in a field of that name. */
function valuesAt(name, value): unknown[] {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return [];
  const own = !isPlain(value) && Object.hasOwn(value, name) ? [value[name]] : [];
  return [...own, ...insideOf(value).flatMap((inner) => valuesAt(name, inner))];
}

/** The first warning about a class. */
function warningOf(kit, root, options) {
  try {
    kit.api.handle(buildClass(kit, root, new Map()), () => {}, {
      ...options,
      from: undefined,
      lookup,
      warnings: 'throw',
    });
  } catch (error) {
    if (error instanceof kit.api.DefinitionError) return error.message;
    throw error;
  }
}

const withoutPlanted = (root) =>
  JSON.parse(JSON.stringify(root, (key, value) => (key === 'planted' ? undefined : value)));

export const declared: Property = {
  adapt,
  async check({ kit }, { root, options }, data) {
    const shape = [...partsOf(root)].find(({ planted }) => planted);
    const { by, name } = shape?.planted ?? {};
    const field = shape?.fields.find((each) => each.name === name);
    if (field === undefined) return 0;

    // Null passes a nullable field's rules, and a rule for items needs an item. In a union, a lone value may be none.
    const hasItem = (value) =>
      typeof value === 'object'
        ? Symbol.iterator in value && insideOf(value).some((item) => item !== null && item !== undefined)
        : field.type.kind !== 'union';
    const isForItems = (value) => by.endsWith('ForItems') || (by === 'builtInRule' && typeof value === 'object');
    const isJudged = (value) => value !== null && value !== undefined && (!isForItems(value) || hasItem(value));
    const reached = valuesAt(name, data).filter(isJudged);
    if (reached.length === 0) return 1;

    const warning = warningOf(kit, root, options);
    if (warning === undefined) return { fault: `${by} is passed over in silence`, reached };
    // An earlier warning hides whether there is one about this.
    if (warningOf(kit, withoutPlanted(root), options) === undefined) told.count++;
    return 1;
  },
};
