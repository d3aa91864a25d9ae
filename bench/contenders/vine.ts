import vine, { type VineNumber, type VineString } from '@vinejs/vine';
import type { SchemaTypes } from '@vinejs/vine/types';
import type { AnyCheck, Contender } from '../workloads.js';

const text = (min: number, max: number): VineString => vine.string().minLength(min).maxLength(max);
const integer = (min: number, max: number, strict = true): VineNumber =>
  vine.number({ strict }).withoutDecimals().range([min, max]);
const amount = (): VineNumber => vine.number({ strict: true }).min(0);

function check(fields: Record<string, SchemaTypes>): AnyCheck {
  const validator = vine.compile(vine.object(fields));
  return (input: unknown) =>
    validator.validate(input).catch((error) => error.messages.map(({ message }: Error) => message));
}

const line = vine.object({ sku: text(3, 20), quantity: integer(1, 999), price: amount() });

export const contender: Contender = {
  signUp: check({
    name: text(2, 50),
    email: vine.string().email(),
    password: text(8, 100),
    age: integer(18, 120),
    newsletter: vine.boolean({ strict: true }),
    referral: vine.string().maxLength(20).optional(),
  }),
  order: check({
    reference: text(3, 40),
    status: vine.enum(['new', 'paid', 'sent']),
    total: amount(),
    gift: vine.boolean({ strict: true }),
    note: vine.string().maxLength(200).optional(),
    lines: vine.array(line),
  }),
  other(fields) {
    const entries = fields.map(({ name, kind, max, optional }) => {
      const schema = {
        text: text(1, max),
        integer: integer(0, max),
        flag: vine.boolean({ strict: true }),
        list: vine.array(vine.string()).maxLength(max),
      }[kind];
      return [name, optional ? schema.optional() : schema];
    });
    return check(Object.fromEntries(entries));
  },
  search: check({
    q: text(1, 100),
    page: integer(1, 1000, false),
    perPage: integer(1, 100, false),
    sort: vine.enum(['asc', 'desc']),
  }),
};
