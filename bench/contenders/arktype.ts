import { type } from 'arktype';
import type { Check, Contender } from '../workloads.js';

const check =
  (schema: (input: unknown) => object): Check =>
  (input) => {
    const result = schema(input);
    return result instanceof type.errors ? Array.from(result, ({ message }) => message) : result;
  };

const line = type({ sku: '3 <= string <= 20', quantity: '1 <= number.integer <= 999', price: 'number >= 0' });
const parsed = type('string.integer.parse');

export const contender: Contender = {
  signUp: check(
    type({
      name: '2 <= string <= 50',
      email: 'string.email',
      password: '8 <= string <= 100',
      age: '18 <= number.integer <= 120',
      newsletter: 'boolean',
      'referral?': 'string <= 20',
    }),
  ),
  order: check(
    type({
      reference: '3 <= string <= 40',
      status: "'new' | 'paid' | 'sent'",
      total: 'number >= 0',
      gift: 'boolean',
      'note?': 'string <= 200',
      lines: line.array(),
    }),
  ),
  other(fields) {
    const entries = fields.map(({ name, kind, max, optional }) => [
      optional ? `${name}?` : name,
      {
        text: `1 <= string <= ${max}`,
        integer: `number.integer <= ${max}`,
        flag: 'boolean',
        list: `string[] <= ${max}`,
      }[kind],
    ]);
    return check(type.raw(Object.fromEntries(entries)) as (input: unknown) => object);
  },
  search: check(
    type({
      q: '1 <= string <= 100',
      page: parsed.to('1 <= number <= 1000'),
      perPage: parsed.to('1 <= number <= 100'),
      sort: "'asc' | 'desc'",
    }),
  ),
};
