import { Transform } from 'class-transformer';
import * as classValidator from 'class-validator';
import { TIERS } from './draw-class';

const constraints = { ...classValidator };

/** The class that was last built from each description. */
export const classes = new WeakMap<object, any>();

export const tidy = (value) => (typeof value === 'string' ? value.trim().toLowerCase() : value);

function refuseUnless(isRight) {
  if (!isRight) throw new TypeError('The cast cannot read this.');
}

/** The casts that an app writes itself. Both sides of the test may call these: they are no part of the library. */
export const OWN_CASTS = {
  upperCast(value) {
    refuseUnless(typeof value === 'string');
    return value.toUpperCase();
  },
  doubleCast(value) {
    refuseUnless(typeof value === 'string' && /^\d$/.test(value));
    return 2 * Number(value);
  },
};

const noB = (value) => !String(value).includes('b');

/** Makes the class that a description stands for, with the decorators of `api`. */
export function buildClass(api, root) {
  const { t, Cast, casts } = api;
  const built = new Map();
  const steps = {
    trim: () => Cast(casts.trim()),
    clean: () => api.Clean(tidy),
    transform: () => Transform(({ value }) => tidy(value)),
    split: () => api.Split(','),
    upperCast: () => Cast({ in: OWN_CASTS.upperCast }),
    doubleCast: () => Cast({ in: OWN_CASTS.doubleCast }),
    dateCast: () => Cast(casts.date('d/m/Y')),
    listCast: () => Cast(casts.collection(t.int, { separator: ',' })),
    jsonCast: () => Cast(casts.json()),
  };

  function ruleOf({ name, other, args = [], each, foreign }) {
    if (foreign) return constraints[name](...args);
    const all = other === undefined ? args : [name === 'in_array' ? `${other}.*` : other, ...args];
    return api.Rule(name === 'no_b' ? noB : all.length > 0 ? `${name}:${all}` : name, { each });
  }

  function decoratorsOf({ type, optional, nullable, inputName, step, rules, validateIf }) {
    return [
      api.Field(typeOf(type), { optional, nullable }),
      inputName && api.MapName(inputName),
      step && steps[step](),
      validateIf && constraints.ValidateIf((object) => object[validateIf.other] === validateIf.value),
      ...rules.map(ruleOf),
    ].filter(Boolean);
  }

  const declared = ({ fields, reversed }) => (reversed ? fields.toReversed() : fields);

  function classOf(shape) {
    const defaults = shape.fields.filter((field) => field.default !== undefined);
    // A constructor with logic and one without take different ways through the library.
    const Drawn =
      defaults.length === 0
        ? class Drawn {}
        : class Drawn {
            constructor() {
              for (const field of defaults) this[field.name] = field.default;
            }
          };
    Object.defineProperty(Drawn, 'name', { value: `With_${shape.fields.at(-1).name}` });
    for (const field of declared(shape))
      for (const decorate of decoratorsOf(field)) decorate(Drawn.prototype, field.name);
    const Class = shape.partial ? api.PartialOf(Drawn, { deep: shape.partial === 'deep' }) : Drawn;
    classes.set(shape, Class);
    return Class;
  }

  function keyOf({ type, optional, nullable }) {
    const value = nullable ? t.nullable(typeOf(type)) : typeOf(type);
    return optional ? t.optional(value) : value;
  }

  function typeOf(type) {
    if (type.kind === 'class') return built.get(type) ?? built.set(type, classOf(type)).get(type);
    if (type.fields) return t.object(Object.fromEntries(declared(type).map((field) => [field.name, keyOf(field)])));
    if (type.item) return t[type.kind === 'list' ? 'array' : type.kind](typeOf(type.item));
    if (type.items) return t.tuple(...type.items.map(typeOf));
    if (type.members) return t.union(...type.members.map(typeOf));
    if (type.values) return t.literal(...type.values);
    return type.kind === 'enum' ? t.enum(TIERS, { by: type.by }) : t[type.kind];
  }

  return typeOf(root);
}
