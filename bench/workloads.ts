/**
 * The rules that every contender implements.
 *
 * signUp  name: 2–50 characters; email; password: 8–100 characters; age: integer 18–120; newsletter: boolean;
 *         referral: optional, at most 20 characters
 * order   reference: 3–40 characters; status: new, paid or sent; total: number ≥ 0; gift: boolean;
 *         note: optional, at most 200 characters; lines: list of
 *         { sku: 3–20 characters; quantity: integer 1–999; price: number ≥ 0 }
 * search  from text. q: 1–100 characters; page: integer 1–1000; perPage: integer 1–100; sort: asc or desc
 */
export type Schema = 'signUp' | 'order' | 'search';

/** The valid data, or a list of messages. Reading them is part of the work. */
export type Check = (input: unknown) => object | string[];

export type Contender = Record<Schema, Check | ((input: unknown) => Promise<object | string[]>)>;

export interface Workload {
  readonly schema: Schema;
  readonly inputs: () => unknown[];
}

const VARIANTS = 64;

/** Through JSON text, so that the objects are as a body parser makes them. */
const varied = (make: (n: number) => object) => (): unknown[] =>
  Array.from({ length: VARIANTS }, (_, n) => JSON.parse(JSON.stringify(make(n))));

const signUp = (n: number): object => ({
  name: `Member ${n}`,
  email: `member.${n}@example.com`,
  password: `correct horse ${n * 7919}`,
  age: 18 + n,
  newsletter: n % 2 === 0,
  referral: n % 3 === 0 ? `REF${n}` : undefined,
});

const line = (n: number): object => ({ sku: `SKU-${1000 + n}`, quantity: 1 + (n % 9), price: 0.5 + (n % 50) });

export const order = (n: number, lines: number): object => ({
  reference: `ORDER-${n}`,
  status: ['new', 'paid', 'sent'][n % 3],
  total: 10.25 * (n + 1),
  gift: n % 2 === 0,
  note: n % 4 === 0 ? undefined : `Leave it at door ${n}`,
  lines: Array.from({ length: lines }, (_, index) => line(n + index)),
});

const search = (n: number): object => ({
  q: `term ${n}`,
  page: String(1 + n),
  perPage: String(10 + n),
  sort: n % 2 ? 'asc' : 'desc',
});

export const WORKLOADS: Record<string, Workload> = {
  'sign-up': { schema: 'signUp', inputs: varied(signUp) },
  'order, 3 lines': { schema: 'order', inputs: varied((n) => order(n, 3)) },
  'order, 100 lines': { schema: 'order', inputs: varied((n) => order(n, 100)) },
  'order, 1,000 lines': { schema: 'order', inputs: varied((n) => order(n, 1000)) },
  'invalid order': {
    schema: 'order',
    inputs: varied((n) => ({ ...order(n, 3), status: 'lost', lines: [line(n), { ...line(n), quantity: 0 }, line(n)] })),
  },
  'query string': { schema: 'search', inputs: varied(search) },
};

const breaking = (base: object, changes: Record<string, unknown[]>): object[] =>
  Object.entries(changes).flatMap(([key, values]) =>
    values.map((value) => JSON.parse(JSON.stringify({ ...base, [key]: value }))),
  );

/** Inputs that break one rule each. */
export const REFUSED: Record<Schema, object[]> = {
  signUp: breaking(signUp(0), {
    name: [undefined, 'a', 'a'.repeat(51), 1],
    email: ['nope', 'a@'],
    password: ['short', 'a'.repeat(101)],
    age: [17, 121, 20.5],
    newsletter: ['maybe'],
    referral: ['a'.repeat(21)],
  }),
  order: breaking(order(0, 1), {
    ...{
      reference: [undefined, 'ab', 'a'.repeat(41)],
      status: ['lost'],
      total: [-1, 'x'],
      gift: ['maybe'],
      note: ['a'.repeat(201), 1],
    },
    lines: [
      undefined,
      'x',
      [1],
      ...breaking(line(0), { sku: [undefined, 'ab', 'a'.repeat(21)], quantity: [0, 1000, 1.5], price: [-1] }).map(
        (bad) => [bad],
      ),
    ],
  }),
  search: breaking(search(0), {
    q: [undefined, 'a'.repeat(101)],
    page: ['0', '1001', 'x', '1.5'],
    perPage: ['0', '101'],
    sort: ['up'],
  }),
};
