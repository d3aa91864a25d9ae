// A marker put in every hidden and undeclared place of a value is in no output.
import { Field, Hidden, t, toPlain } from 'typed-requests';
import { fieldsOf } from './draw-class';
import { isPlain } from './draw-input';

import { allFields, allOptions, choicesOf, partsOf } from './parts';
import type { Property } from './search';

const MARKER = 'CANARY';

/** The steps that give a field's value to the app's own code, and write what comes back. */
const GIVING_STEPS = ['heldOut', 'wrapOut', 'sameTransform', 'copyTransform', 'wrapTransform'];
/** Of those, the ones whose result no longer has the field's type. */
const WRAPPING_STEPS = ['wrapOut', 'wrapTransform'];

const mayHoldObjects = (type) => [...partsOf(type)].some(({ fields, kind }) => fields || kind === 'unknown');

function adapt(drawn, { chance, pick }, givesValues) {
  for (const shape of partsOf(drawn.root)) {
    if (shape.kind !== 'class') continue;
    for (const field of shape.fields) {
      // Fields that a union's members share are bare, and a tag must show.
      const isFree =
        !field.ignored &&
        field.type.kind !== 'tag' &&
        allFields(drawn.root).filter((each) => each === field).length === 1;
      if (isFree && !mayHoldObjects(field.type) && chance(0.25)) field.hidden = 'Hidden';
      if (isFree && mayHoldObjects(field.type) && chance(0.3)) field.step = pick(GIVING_STEPS);
      if (!givesValues && GIVING_STEPS.includes(field.step)) delete field.step;
    }
    // A getter that gives a hidden field away is the class's own wish.
    const shown = shape.fields.filter(
      ({ hidden, ignored, expose, type }) => !hidden && !ignored && !expose && mayHoldObjects(type),
    );
    delete shape.getter;
    if (givesValues && shown.length > 0 && !shape.derived && !shape.excludesAll && chance(0.3))
      shape.getter = { gives: pick(['held', 'wrapped']), of: pick(shown).name, as: pick(['getter', 'method']) };
  }
}

const subclasses = new WeakMap();

function subclassOf(Class) {
  if (!subclasses.has(Class)) {
    class Sub extends Class {}
    Field(t.string)(Sub.prototype as any, 'subSecret');
    Hidden()(Sub.prototype, 'subSecret');
    subclasses.set(Class, Sub);
  }
  return subclasses.get(Class);
}

const gettersOf = (shape) => (shape ? [shape.getter?.of, ...gettersOf(shape.parent)] : []);
const takesAnyKey = (type) =>
  type.wire ? choicesOf(type.wire).some(takesAnyKey) : type.rest || ['unknown', 'json', 'record'].includes(type.kind);

/** The one member that can hold a parsed value, if its look tells. */
function memberFor(members, value, classes) {
  const own = classes.get(value.constructor);
  const fits = (member) => {
    if (own) return member.name === own.name;
    if (member.kind === 'unknown' || member.kind === 'json') return true;
    if (Array.isArray(value)) return member.kind === 'list' || member.kind === 'tuple';
    if (!isPlain(value)) return member.kind === (value instanceof Set ? 'set' : 'map');
    if (member.kind !== 'object' || member.rest) return takesAnyKey(member);
    const isOtherTag = member.fields.some(({ name, type }) => type.kind === 'tag' && value[name] !== type.value);
    return !isOtherTag && Object.keys(value).every((key) => member.fields.some(({ name }) => name === key));
  };
  const fitting = members.filter(fits);
  return fitting.length === 1 ? fitting[0] : undefined;
}

/**
 * A copy of a parsed value with markers. `form` is what stands for a class's object: an instance, one of a subclass, or
 * a row. Without `isTyped`, no declared type speaks for the place, so only what an object's own class hides is marked.
 */
function marked(type, value, at) {
  if (type?.kind === 'unknown' && at.strangers && value !== null) {
    at.planted.count++;
    const stranger = () =>
      Object.assign(new at.strangers[at.choice % at.strangers.length](), { shownKey: 1n, secret: MARKER });
    return [stranger(), { inner: stranger() }, [stranger()], new Map([['k', stranger()]])][(at.choice >> 2) % 4];
  }
  if (typeof value !== 'object' || value === null) return value;
  if (type?.kind === 'self') return marked(at.self, value, at);
  if (type?.inner) return marked(type.inner, value, at);
  if (type?.members) {
    const members = choicesOf(type);
    // A row with more keys may truly be a value of such a member.
    const isTyped = at.isTyped && !members.some(takesAnyKey);

    return marked(memberFor(members, value, at.classes), value, { ...at, isTyped });
  }
  const item = (each, index?) => marked(type?.items?.[index] ?? type?.item, each, at);
  if (Array.isArray(value)) return value.map(item);
  if (value instanceof Set) return new Set([...value].map(item));
  if (value instanceof Map) return new Map([...value].map(([key, each]) => [key, item(each)]));
  const own = at.classes.get(value.constructor);
  if (own?.wire)
    return new value.constructor(marked(own.wire, value.content, { ...at, isTyped: at.isTyped && type !== undefined }));
  if (own || type?.fields) return markedShape(own ?? type, value, { ...at, isTyped: at.isTyped && type !== undefined });
  return isPlain(value) ? Object.fromEntries(Object.entries(value).map(([key, each]) => [key, item(each)])) : value;
}

function markedShape(shape, value, at) {
  const isRow = isPlain(value) || (at.form === 'row' && at.isTyped);
  const Class = at.form === 'subclass' && !isRow ? subclassOf(value.constructor) : value.constructor;
  const made = isRow ? {} : Object.create(Class.prototype);
  const plant = (key) => {
    made[key] = MARKER;
    at.planted.count++;
  };
  const self = shape.kind === 'class' ? { ...shape, derived: undefined } : at.self;
  for (const [key, held] of Object.entries(value))
    Object.defineProperty(made, key, { value: held, enumerable: true, writable: true });
  for (const { name, type, hidden, ignored, step, owner } of fieldsOf(shape)) {
    const isGiven = WRAPPING_STEPS.includes(step) || gettersOf(shape).includes(name);
    if (hidden || ignored) plant(name);
    else if (Object.hasOwn(value, name))
      made[name] = marked(type, value[name], { ...at, self: owner ?? self, isTyped: at.isTyped && !isGiven });
  }
  if (at.form === 'subclass' && !isRow) plant('subSecret');
  if (at.marksUndeclared && !shape.rest && (at.isTyped || (!isRow && shape.base !== 'Object'))) plant('undeclared');
  return made;
}

/** With `givesValues`, casts, getters and transforms give objects, and `unknown` fields hold objects of other classes. */
export const canary = (givesValues: boolean): Property => ({
  takesServerValues: true,
  adapt: (drawn, random) => adapt(drawn, random, givesValues),
  async check({ kit, classes, respond }, { root, options, choice }, data) {
    const keepsKeys = allOptions({ root, options }).some(({ unknownKeys }) => unknownKeys === 'keep');
    const ways = [
      ...['instance', 'subclass', 'row'].map((form) => ({ way: 'returns', form, write: respond })),
      ...(root.kind === 'class' ? ['instance', 'subclass'] : []).flatMap((form) => [
        { way: 'toPlain', form, write: (value) => JSON.stringify(toPlain(value)) },
        { way: 'toPlain with options', form, write: (value) => JSON.stringify(toPlain(value, { enums: 'name' })) },
        // Without a `toJSON`, the library has no part in it.
        ...(data.toJSON ? [{ way: 'JSON.stringify', form, write: (value) => JSON.stringify(value) }] : []),
      ]),
    ];
    let checked = 0;
    for (const { way, form, write } of ways) {
      const planted = { count: 0 };
      const strangers = givesValues ? Object.values(kit.strangers) : [kit.strangers.Data];
      const marksUndeclared = !keepsKeys || (way === 'returns' && !givesValues);
      const value = marked(root, data, {
        classes,
        choice,
        way,
        form,
        planted,
        strangers,
        marksUndeclared,
        isTyped: true,
      });
      let text: string;
      try {
        text = write(value) ?? '';
        checked += planted.count;
      } catch (error) {
        // A value that is refused does not leave, but the error's text may.
        text = String(error);
      }
      if (text.includes(MARKER)) return { fault: `${way} writes a marker`, form, text, value };
    }
    return checked;
  },
});
