import type { Contender } from '../workloads.js';

type Input = Record<string, unknown>;

class SignUp {
  constructor(
    readonly name: string,
    readonly email: string,
    readonly password: string,
    readonly age: number,
    readonly newsletter: boolean,
    readonly referral?: string,
  ) {}
}
class Line {
  constructor(
    readonly sku: string,
    readonly quantity: number,
    readonly price: number,
  ) {}
}
class Order {
  constructor(
    readonly reference: string,
    readonly status: string,
    readonly total: number,
    readonly gift: boolean,
    readonly lines: Line[],
    readonly note?: string,
  ) {}
}
class Search {
  constructor(
    readonly q: string,
    readonly page: number,
    readonly perPage: number,
    readonly sort: string,
  ) {}
}

const EMAIL = /^[\w+-]+(?:\.[\w+-]+)*@(?:[a-z\d-]+\.)+[a-z]{2,}$/i;

const isObject = (value: unknown): value is Input =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isText = (value: unknown, min: number, max: number): value is string =>
  typeof value === 'string' && value.length >= min && value.length <= max;
const isInteger = (value: unknown, min: number, max: number): value is number =>
  Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
const isAmount = (value: unknown): value is number => Number.isFinite(value) && (value as number) >= 0;
const digits = (value: unknown): number =>
  typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : Number.NaN;

function readLine(input: unknown, index: number, errors: string[]): Line {
  if (!isObject(input)) errors.push(`lines.${index} must be an object`);
  const { sku, quantity, price } = (input ?? {}) as Input;
  if (!isText(sku, 3, 20)) errors.push(`lines.${index}.sku must be 3 to 20 characters`);
  if (!isInteger(quantity, 1, 999)) errors.push(`lines.${index}.quantity must be 1 to 999`);
  if (!isAmount(price)) errors.push(`lines.${index}.price must be 0 or more`);
  return new Line(sku as string, quantity as number, price as number);
}

export const contender: Contender = {
  signUp(input: unknown): object {
    if (!isObject(input)) return ['the input must be an object'];
    const { name, email, password, age, newsletter, referral } = input;
    const errors: string[] = [];
    if (!isText(name, 2, 50)) errors.push('name must be 2 to 50 characters');
    if (typeof email !== 'string' || !EMAIL.test(email)) errors.push('email must be an address');
    if (!isText(password, 8, 100)) errors.push('password must be 8 to 100 characters');
    if (!isInteger(age, 18, 120)) errors.push('age must be 18 to 120');
    if (typeof newsletter !== 'boolean') errors.push('newsletter must be a boolean');
    if (referral !== undefined && !isText(referral, 0, 20)) errors.push('referral must be at most 20 characters');
    return errors.length > 0
      ? errors
      : new SignUp(
          name as string,
          email as string,
          password as string,
          age as number,
          newsletter as boolean,
          referral as string,
        );
  },

  order(input: unknown): object {
    if (!isObject(input)) return ['the input must be an object'];
    const { reference, status, total, gift, note, lines } = input;
    const errors: string[] = [];
    if (!isText(reference, 3, 40)) errors.push('reference must be 3 to 40 characters');
    if (status !== 'new' && status !== 'paid' && status !== 'sent') errors.push('status must be new, paid or sent');
    if (!isAmount(total)) errors.push('total must be 0 or more');
    if (typeof gift !== 'boolean') errors.push('gift must be a boolean');
    if (note !== undefined && !isText(note, 0, 200)) errors.push('note must be at most 200 characters');
    if (!Array.isArray(lines)) return [...errors, 'lines must be a list'];
    const read = new Array<Line>(lines.length);
    for (let index = 0; index < lines.length; index++) read[index] = readLine(lines[index], index, errors);
    return errors.length > 0
      ? errors
      : new Order(reference as string, status as string, total as number, gift as boolean, read, note as string);
  },

  search(input: unknown): object {
    if (!isObject(input)) return ['the input must be an object'];
    const { q, sort } = input;
    const page = digits(input.page);
    const perPage = digits(input.perPage);
    const errors: string[] = [];
    if (!isText(q, 1, 100)) errors.push('q must be 1 to 100 characters');
    if (!isInteger(page, 1, 1000)) errors.push('page must be 1 to 1000');
    if (!isInteger(perPage, 1, 100)) errors.push('perPage must be 1 to 100');
    if (sort !== 'asc' && sort !== 'desc') errors.push('sort must be asc or desc');
    return errors.length > 0 ? errors : new Search(q as string, page, perPage, sort as string);
  },
};
