// What the handler got, written out and sent again, passes and gives the same.
import { isDeepStrictEqual } from 'node:util';
import { toPlain } from 'typed-requests';
import { isPlain } from './draw-input';
import { allFields, allOptions, choicesOf, dropRules, partsOf } from './parts';
import { SCALARS } from './scalars';
import type { Property } from './search';

const ONE_WAY_STEPS = /^(?:upperCast|doubleOut|heldOut|wrapOut|wrapTransform)$/;
/** These judge how a value was spelt or whether it was sent, or they drop it. */
const ONE_WAY_RULES = /^(?:date_format|exclude|confirmed|decimal|digits|max_digits|prohibit|required_with)/;
/** Enums that are read by name are written by value, and a file is written as a note about it. */
const ONE_WAY_KINDS = { namedEnum: 'numberEnum', namedBackedEnum: 'backedEnum', file: 'string' };

/** The sorts of JSON that a type reads or writes. */
function formsOf(type): string[] {
  if (type.members || type.inner) return choicesOf(type).flatMap(formsOf);
  if (type.wire) return formsOf(type.wire);
  if (['unknown', 'json'].includes(type.kind)) return ['string', 'number', 'boolean', 'list', 'object'];
  if (type.kind in SCALARS) return SCALARS[type.kind].good.map((value) => typeof value);
  return [['list', 'set', 'tuple'].includes(type.kind) ? 'list' : 'object'];
}

/** JSON does not say which of two members wrote it, unless they are objects with a tag or keys of their own. */
function keepDistinctMembers(union) {
  if (union.members.every((member) => member.fields && !member.rest)) return;
  if (union.members[0].fields?.[0].type.kind === 'tag' && union.members.every(({ fields }) => fields)) return;
  const taken = new Set();
  union.members = union.members.filter((member) => {
    const forms = formsOf(member);
    if (forms.some((form) => taken.has(form))) return false;
    for (const form of forms) taken.add(form);
    return true;
  });
}

function adapt(drawn) {
  for (const part of partsOf(drawn.root)) {
    part.kind = ONE_WAY_KINDS[part.kind] ?? part.kind;
    // A rule may name what was sent for a field that the class leaves out.
    if (part.derived?.key || part.fields?.some(({ ignored }) => ignored))
      for (const field of part.fields) dropRules(field, /:\w+Key/);
    for (const name of ['hook', 'getter', 'hasOwnJson', 'excludesAll']) delete part[name];
  }
  for (const part of partsOf(drawn.root)) if (part.members) keepDistinctMembers(part);
  for (const part of partsOf(drawn.root)) {
    // JSON has null for a tuple's item that is left out, and only a nullable item takes that.
    if (part.items) part.items = part.items.filter(({ kind }) => kind !== 'optional');
  }
  // What is filled in may be deeper or larger than what was sent.
  for (const options of allOptions(drawn)) for (const name of ['enums', 'maxDepth', 'maxItems']) delete options[name];
  for (const field of allFields(drawn.root)) {
    for (const name of ['hidden', 'enums']) delete field[name];
    delete field.expose?.groups;
    if (field.names?.input !== field.names?.output) delete field.names;
    if (ONE_WAY_STEPS.test(field.step)) delete field.step;
    // Groups that leave out `@ValidateNested` switch off the rules inside, which a response's type still counts on.
    if (field.isImplied) delete drawn.options.groups;
    // The rules of a cast and of a URL judge the value as it was sent.
    if ((field.type.item ?? field.type).kind === 'url') dropRules(field, /^max/);
    dropRules(field, field.step?.endsWith('Cast') ? /./ : ONE_WAY_RULES);
    // No rule judges a default or a `null` that is filled in, so one that breaks a rule is refused once it is sent.
    if (field.rules || field.constraint) delete field.hasDefault;
    if (field.nullable || field.rules?.some(({ rule }) => rule === 'nullable')) dropRules(field, /^filled/);
  }
}

/** An `unknown` field takes whatever a caller of `safeParse` holds, but a client can only send JSON. */
const isJson = (value) =>
  Array.isArray(value) || isPlain(value)
    ? Object.values(value).every(isJson)
    : value === null ||
      ['string', 'boolean'].includes(typeof value) ||
      (Number.isFinite(value) && !Object.is(value, -0));

export const again: Property = {
  adapt,
  async check({ parse, respond }, { root, options, input }, data) {
    // JSON.stringify writes -0 as 0.
    if (!isJson(input) || /-0(?![.\d])/.test(JSON.stringify(input)) || data === undefined) return 0;
    const keepsKeys = allOptions({ root, options }).some(({ unknownKeys }) => unknownKeys === 'keep');
    const texts = {
      ...(root.kind === 'class' && { toPlain: JSON.stringify(toPlain(data)) }),
      ...(!keepsKeys && { returns: respond(data) }),
    };
    for (const [way, text] of Object.entries(texts)) {
      const result = await parse(JSON.parse(text));
      if (!result.success) return { fault: `what ${way} wrote is refused`, text, errors: result.error.errors };
      if (!isDeepStrictEqual(result.data, data))
        return { fault: `what ${way} wrote reads differently`, text, first: data, second: result.data };
    }
    return Object.keys(texts).length;
  },
};
