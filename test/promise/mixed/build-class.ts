import { Exclude, Expose, Transform, Type } from 'class-transformer';
import * as classValidator from 'class-validator';
import { Decimal } from 'decimal.js';
import { enumsOf, SCALARS } from './scalars';
import { UNMEETABLE } from './unmeetable';

const constraints = { ...classValidator };
const PNG = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==';

/** Classes with a hidden field, for the places of a value that declare no class. */
function strangersOf({ Data, Field, Hidden, t }) {
  const strangers = { Data: class Stranger extends Data {}, Object: class PlainStranger {} };
  for (const { prototype } of Object.values(strangers)) {
    Field(t.bigint)(prototype, 'shownKey');
    Field(t.string)(prototype, 'secret');
    Hidden()(prototype, 'secret');
  }
  return strangers;
}

/** One library, with the enums, files and defined type that its classes share. No two kits share a class. */
export async function kitOf(api) {
  class Amount extends Decimal {}
  api.defineType(Amount, { wire: api.t.string, in: (text) => new Amount(text), out: (value) => value.toString() });
  class Point {}
  for (const name of ['x', 'y']) api.Field(api.t.int)(Point.prototype, name);
  api.defineType(Point, {
    wire: api.t.template(api.t.int, '/', api.t.int),
    in: (text) => Object.assign(new Point(), { x: Number.parseInt(text, 10), y: Number(text.split('/')[1]) }),
    out: ({ x, y }) => `${x}/${y}`,
  });
  const upload = (originalname, mimetype, buffer) =>
    api.UploadedFile.from({ fieldname: 'file', originalname, mimetype, buffer, size: buffer.length });
  const files = [
    await upload('a.png', 'image/png', Buffer.from(PNG, 'base64')),
    await upload('b.txt', 'text/plain', Buffer.from('text '.repeat(300))),
  ];
  return { api, t: api.t, enums: enumsOf(api), Amount, Point, files, strangers: strangersOf(api) };
}

/** What only a cast can make. */
export class Word {
  constructor(readonly text: string) {}
}

function refuseUnless(isRight) {
  if (!isRight) throw new TypeError('The cast cannot read this.');
}

function tidy(value) {
  if (typeof value === 'string') return value.trim().toLowerCase();
  if (typeof value === 'number' || typeof value === 'bigint') return value < 0 ? -value : value;
  return value instanceof Date ? new Date(value.getTime() - (value.getTime() % 3_600_000)) : value;
}

const isWelcome = (value) => ![3, 'x1', false, 3n].includes(value);
const reverse = (text) => [...text].reverse().join('');
const copy = (value) => (Array.isArray(value) ? [...value] : value);
const OUT = { toPlainOnly: true };

const OWN_RULES = {
  own: (value) => isWelcome(value) || 'The :attribute is not welcome.',
  ownAsync: async (value) => isWelcome(value),
};

/** Answers `exists` and `unique`. */
export const lookup = async ({ values }) => values.map((value) => String(value).length % 2 === 0);

const named = (name, Class) => Object.defineProperty(Class, 'name', { value: name });

/** Makes the type that a description stands for. `classes` has the description of each class that was made. */
export function buildClass(kit, root, classes = new Map()) {
  const { api, t } = kit;
  const { Cast, casts } = api;
  const built = new Map();

  const steps = {
    trim: () => Cast(casts.trim()),
    clean: () => api.Clean(tidy),
    cleanEach: () => api.Clean(tidy, { each: true }),
    split: () => api.Split(','),
    upperCast: () => Cast({ in: (text) => text.toUpperCase() }),
    reverseCast: () => Cast({ in: (text) => reverse(text.toString()), out: reverse }),
    classCast: () => Cast({ in: (text) => new Word(text.normalize()), out: (word) => word.text }),
    hexCast: () =>
      Cast({
        in(text) {
          refuseUnless(typeof text === 'string' && /^[\da-f]+$/.test(text));
          return Number.parseInt(text, 16);
        },
        out: (value) => value.toString(16),
      }),
    epochCast: () =>
      Cast({
        in(time) {
          refuseUnless(/^\d+$/.test(time));
          return new Date(Number(time));
        },
        out: (date) => date.getTime(),
      }),
    amountCast: () =>
      Cast({
        in: (sent) => (typeof sent === 'string' ? new kit.Amount(sent) : sent),
        out: (value, plain) => (value instanceof kit.Amount ? value.toExponential() : plain),
      }),
    dayCast: () => Cast(casts.date('d/m/Y')),
    timeCast: () => Cast(casts.date('d/m/Y H:i P')),
    jsonCast: () => Cast(casts.json()),
    collectionCast: (type, self) => Cast(casts.collection(typeOf(type.item, self))),
    separatedCast: (type, self) => Cast(casts.collection(typeOf(type.item, self), { separator: ',' })),
    sameCast: () => Cast({ in: (value) => value }),
    doubleOut: () => Cast({ out: (value) => value + value }),
    plainOut: () => Cast({ out: (_value, plain) => plain }),
    heldOut: () => Cast({ out: (value) => value }),
    wrapOut: () => Cast({ out: (value) => ({ wrapped: [value] }) }),
    lowerTransform: () => Transform(({ value }) => tidy(value)),
    sameTransform: () => Transform(({ value }) => value),
    copyTransform: () => Transform(({ value }) => copy(value), OUT),
    wrapTransform: () => Transform(({ value }) => ({ wrapped: value }), OUT),
    typeString: () => Type(() => String),
    typeNumber: () => Type(() => Number),
    typeBoolean: () => Type(() => Boolean),
    typeDate: () => Type(() => Date),
  };

  function ruleOf({ rule, each, message }) {
    if (rule === 'onlyLive' && !each) return api.Enum(kit.enums.Status, { only: [kit.enums.Status.Live] });
    if (rule === 'onlyLive') return api.Rule('in:live', { each });
    const input = rule === 'ownObject' ? { name: 'welcome', validate: isWelcome } : (OWN_RULES[rule] ?? rule);
    return api.Rule(input, { each, message });
  }

  function typeDecorators({ type, optional, nullable, step, isImplied, described }, self) {
    if (!isImplied) {
      const notes = described && { description: 'A note.', examples: ['ab'], deprecated: true };
      return [api.Field(step === 'classCast' ? Word : typeOf(type, self), { optional, nullable, ...notes })];
    }
    if (type.discriminator) {
      const subTypes = type.members.map((member) => ({ name: member.name, value: typeOf(member) }));
      const { key, isKept } = type.discriminator;
      const settings = { discriminator: { property: key, subTypes }, keepDiscriminatorProperty: isKept };
      return [optional && constraints.IsOptional(), Type(() => Object, settings), constraints.ValidateNested()];
    }
    const Nested = type.kind === 'class' && typeOf(type, self);
    return [optional && constraints.IsOptional(), Nested && Type(() => Nested), Nested && constraints.ValidateNested()];
  }

  const hiders = {
    Hidden: () => api.Hidden(),
    Exclude: () => Exclude(OUT),
    unless: () => api.Hidden({ unless: (req) => req.method === 'POST' }),
    load: (type) => api.Load(typeOf(type), (key) => key),
    server: () => api.FromServer(() => 1),
  };

  function decoratorsOf(field, self) {
    const { name, names, constraint, hidden, ignored } = field;
    if (ignored) return [ignored === 'Ignore' ? api.Ignore() : Exclude()];
    const [constraintName, ...args] = constraint?.call ?? [];
    if (constraint?.groups)
      args.push(...(constraintName in TAKES_SETTINGS ? [undefined] : []), { groups: constraint.groups });
    return [
      ...typeDecorators(field, self),
      names && api.MapName({ input: names.input && name + names.input, output: names.output && name + names.output }),
      hidden && hiders[hidden](field.type),
      field.expose && Expose({ ...field.expose }),
      field.enums && api.EnumsBy(field.enums),
      field.step && steps[field.step](field.type, self),
      constraint && constraints[constraintName](...args),
      ...(field.rules ?? []).map(ruleOf),
    ].filter(Boolean);
  }

  function addGetter({ prototype }, { gives, of, as }) {
    function read(this: any) {
      const value = this[of];
      if (gives === 'odd') return [5n, new Date(0), new Set([1]), new Map([[1, kit.enums.Suit.Hearts]]), undefined];
      return gives === 'text' ? typeof value : gives === 'wrapped' ? { wrapped: [value] } : value;
    }
    Object.defineProperty(prototype, 'shownValue', as === 'method' ? { value: read } : { get: read });
    if (as === 'computed')
      for (const decorate of [api.Field(t.unknown), api.Computed()]) decorate(prototype, 'shownValue');
    else Expose({ renamed: { name: 'shown_as' }, grouped: { groups: ['admin'] } }[as])(prototype, 'shownValue');
  }

  function addHook(Class, { hook, fields: [{ name }] }) {
    const after = (data, { fail }) => void (isWelcome(data[name]) || fail(name, 'It is not welcome.'));
    const hooks = {
      prepare: { prepare: (input) => (input?.[name] === 'ab' ? { ...input, [name]: 'card' } : input) },
      after: { after },
      afterAsync: { after: async (data, context) => after(data, context) },
      messages: { messages: { required: 'Send :attribute.', [name]: 'Check :attribute.' } },
      labels: { labels: () => ({ [name]: 'first thing' }) },
    };
    if (hook === 'rules') api.Rules({ [name]: 'required' })(Class);
    else Object.assign(Class, hooks[hook]);
  }

  function defaultOf({ type, step, ignored }) {
    if (ignored) return 'own state';
    if (type.kind === 'list') return SCALARS[type.item.kind]?.held ? [SCALARS[type.item.kind].held(kit)] : [];
    return step === 'classCast' ? new Word('ab') : SCALARS[type.kind].held(kit);
  }

  // A constructor with logic and one without take different ways through the library.
  function declareClass({ base, parent, fields }) {
    const Base = parent ? typeOf(parent) : api[base];
    const defaults = fields.filter((field) => field.hasDefault || field.ignored);
    if (defaults.length === 0) return Base ? class extends Base {} : class {};
    return class extends (Base ?? class {}) {
      constructor() {
        super();
        for (const field of defaults) this[field.name] = defaultOf(field);
      }
    };
  }

  function classOf(shape) {
    const Class = named(shape.name, declareClass(shape));
    const { derived, fields } = shape;
    for (const field of fields)
      for (const decorate of decoratorsOf(field, Class)) decorate(Class.prototype, field.name);
    if (shape.options) api.Validate(shape.options)(Class);
    if (shape.getter) addGetter(Class, shape.getter);
    if (shape.hook) addHook(Class, shape);
    if (shape.planted) UNMEETABLE[shape.planted.by](api, Class, shape.planted.name);
    if (shape.excludesAll) Exclude()(Class);
    if (shape.hasOwnJson) {
      Class.prototype.toJSON = function () {
        return { own: typeof this[fields[0].name], count: 2 };
      };
    }
    classes.set(Class, { ...shape, derived: undefined });
    if (!derived) return Class;
    const Derived = api[derived.by](Class, derived.key ?? { deep: derived.deep });
    classes.set(Derived, shape);
    return Derived;
  }

  function boxOf(type, self) {
    const Box = named(
      type.name,
      class {
        constructor(readonly content) {}
        toString() {
          return typeof this.content === 'object' ? 'a box' : String(this.content);
        }
      },
    );
    const read = (content) => {
      refuseUnless(content !== 'Cash' && content !== 40);
      return new Box(content);
    };
    api.defineType(Box, { wire: typeOf(type.wire, self), in: read, out: (box) => box.content });
    classes.set(Box, type);
    return Box;
  }

  function keyOf({ type, optional, nullable }, self) {
    const value = nullable ? t.nullable(typeOf(type, self)) : typeOf(type, self);
    return optional ? t.optional(value) : value;
  }

  function typeOf(type, self?) {
    const { kind } = type;
    const of = (inner) => typeOf(inner, self);
    if (kind in SCALARS) return SCALARS[kind].type(kit);
    if (kind === 'class' || kind === 'defined') {
      if (!built.has(type)) built.set(type, kind === 'class' ? classOf(type) : boxOf(type, self));
      return built.get(type);
    }
    if (kind === 'self') return () => self;
    if (kind === 'tag') return type.case ? t.enum({ [type.case]: type.value }) : t.literal(type.value);
    if (kind === 'object') {
      const fields = Object.fromEntries(type.fields.map((field) => [field.name, keyOf(field, self)]));
      return t.object(fields, type.rest ? { rest: of(type.rest) } : {});
    }
    if (type.inner) return t[kind](of(type.inner));
    if (type.key) return t[kind](of(type.item), { key: of(type.key) });
    if (type.item) return t[kind === 'list' ? 'array' : kind](of(type.item));
    return t[kind](...(type.items ?? type.members).map(of));
  }

  return typeOf(root);
}

/** These constraints take settings of their own before the common options. */
const TAKES_SETTINGS = { IsNumber: true, IsEmail: true, IsDateString: true };
