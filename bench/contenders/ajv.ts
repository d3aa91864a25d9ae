import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import type { Check, Contender } from '../workloads.js';

const text = (minLength: number, maxLength: number): object => ({ type: 'string', minLength, maxLength });
const integer = (minimum: number, maximum: number): object => ({ type: 'integer', minimum, maximum });
const object = (required: object, optional = {}): object => ({
  type: 'object',
  properties: { ...required, ...optional },
  required: Object.keys(required),
});
const amount = { type: 'number', minimum: 0 };
const flag = { type: 'boolean' };

function check(schema: object, coerceTypes = false): Check {
  const validate = addFormats(new Ajv({ allErrors: true, coerceTypes })).compile(schema);
  return (given) => {
    // Ajv converts in place, and an input that it has converted once would no longer be text.
    const input = coerceTypes ? { ...(given as object) } : (given as object);
    return validate(input)
      ? input
      : (validate.errors ?? []).map(({ instancePath, message }) => `${instancePath} ${message}`);
  };
}

const lines = { type: 'array', items: object({ sku: text(3, 20), quantity: integer(1, 999), price: amount }) };

export const contender: Contender = {
  signUp: check(
    object(
      {
        name: text(2, 50),
        email: { type: 'string', format: 'email' },
        password: text(8, 100),
        age: integer(18, 120),
        newsletter: flag,
      },
      { referral: text(0, 20) },
    ),
  ),
  order: check(
    object(
      { reference: text(3, 40), status: { enum: ['new', 'paid', 'sent'] }, total: amount, gift: flag, lines },
      { note: text(0, 200) },
    ),
  ),
  other(fields) {
    const schemasOf = (wanted: boolean): object =>
      Object.fromEntries(
        fields
          .filter(({ optional }) => optional === wanted)
          .map(({ name, kind, max }) => [
            name,
            {
              text: text(1, max),
              integer: integer(0, max),
              flag,
              list: { type: 'array', items: text(0, 99), maxItems: max },
            }[kind],
          ]),
      );
    return check(object(schemasOf(false), schemasOf(true)));
  },
  search: check(
    object({ q: text(1, 100), page: integer(1, 1000), perPage: integer(1, 100), sort: { enum: ['asc', 'desc'] } }),
    true,
  ),
};
