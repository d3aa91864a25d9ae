import * as v from 'valibot';
import type { Check, Contender } from '../workloads.js';

const text = (min: number, max: number): v.GenericSchema => v.pipe(v.string(), v.minLength(min), v.maxLength(max));
const integer = (min: number, max: number): v.GenericSchema =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
const counted = (max: number): v.GenericSchema =>
  v.pipe(v.string(), v.transform(Number), v.integer(), v.minValue(1), v.maxValue(max));
const upTo = (max: number): v.GenericSchema => v.optional(v.pipe(v.string(), v.maxLength(max)));
const amount = v.pipe(v.number(), v.minValue(0));

function check(entries: v.ObjectEntries): Check {
  const schema = v.object(entries);
  return (input) => {
    const result = v.safeParse(schema, input);
    return result.success ? result.output : result.issues.map(({ message }) => message);
  };
}

const line = v.object({ sku: text(3, 20), quantity: integer(1, 999), price: amount });

export const contender: Contender = {
  signUp: check({
    name: text(2, 50),
    email: v.pipe(v.string(), v.email()),
    password: text(8, 100),
    age: integer(18, 120),
    newsletter: v.boolean(),
    referral: upTo(20),
  }),
  order: check({
    reference: text(3, 40),
    status: v.picklist(['new', 'paid', 'sent']),
    total: amount,
    gift: v.boolean(),
    note: upTo(200),
    lines: v.array(line),
  }),
  other(fields) {
    const entries = fields.map(({ name, kind, max, optional }) => {
      const schema = {
        text: text(1, max),
        integer: integer(0, max),
        flag: v.boolean(),
        list: v.pipe(v.array(v.string()), v.maxLength(max)),
      }[kind];
      return [name, optional ? v.optional(schema) : schema];
    });
    return check(Object.fromEntries(entries));
  },
  search: check({ q: text(1, 100), page: counted(1000), perPage: counted(100), sort: v.picklist(['asc', 'desc']) }),
};
