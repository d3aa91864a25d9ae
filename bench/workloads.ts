/**
 * The rules that every contender implements.
 *
 * signUp  name: 2–50 characters; email; password: 8–100 characters; age: integer 18–120; newsletter: boolean;
 *         referral: optional, at most 20 characters
 * order   reference: 3–40 characters; status: new, paid or sent; total: number ≥ 0; gift: boolean;
 *         note: optional, at most 200 characters; lines: list of
 *         { sku: 3–20 characters; quantity: integer 1–999; price: number ≥ 0 }
 * post    title: 1–255 characters; status: an enum; date: ISO text, read into a Date; slug: a cast puts it in lower case;
 *         reason: optional, but needed if the status is archived; tags: at most 10 of { name: 1–30 characters }
 * search  from text. q: 1–100 characters; page: integer 1–1000; perPage: integer 1–100; sort: asc or desc
 */
export type Schema = 'signUp' | 'order' | 'post' | 'search';

/** The valid data, or a list of messages. Reading them is part of the work. */
export type Check = (input: unknown) => object | string[];

export type AnyCheck = Check | ((input: unknown) => Promise<object | string[]>);

/** A field of another class of the app. */
export interface OtherField {
  readonly name: string;
  readonly kind: 'text' | 'integer' | 'flag' | 'list';
  readonly max: number;
  readonly optional: boolean;
}

/** A contender leaves out what its library has no way to say. */
export type Contender = Partial<Record<Schema, AnyCheck>> & {
  /** Makes the check of another class, where the library has code that all classes share. */
  readonly other?: (fields: readonly OtherField[]) => AnyCheck;
};

const KINDS = ['text', 'integer', 'flag', 'list'] as const;
const SAMPLES = { text: 'some text', integer: 7, flag: true, list: ['a', 'b'] };

/** 100 classes of 3 to 10 fields, each with a valid and an invalid input. */
export const OTHER_CLASSES: readonly { fields: OtherField[]; inputs: unknown[] }[] = Array.from(
  { length: 100 },
  (_, id) => {
    const fields = Array.from({ length: 3 + (id % 8) }, (_, index) => ({
      name: `field${id}_${index}`,
      kind: KINDS[(id + index) % KINDS.length],
      max: 10 + id + index,
      optional: index % 3 === 2,
    }));
    const valid = Object.fromEntries(
      fields
        .slice(0, id % 2 ? undefined : 2)
        .concat(fields.filter(({ optional }) => !optional))
        .map(({ name, kind }) => [name, SAMPLES[kind]]),
    );
    return { fields, inputs: JSON.parse(JSON.stringify([valid, { ...valid, [fields[0].name]: {} }])) };
  },
);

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

const post = (n: number): object => ({
  title: `Post number ${n}`,
  status: ['draft', 'published', 'archived'][n % 3],
  date: new Date(Date.UTC(2025, n % 12, 1 + (n % 28), n % 24)).toISOString(),
  slug: `Post-${n}`,
  reason: n % 3 === 2 ? `Replaced by ${n + 1}` : undefined,
  tags: [{ name: `topic ${n}` }, { name: 'news' }],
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
  post: { schema: 'post', inputs: varied(post) },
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
  post: breaking(post(0), {
    title: [undefined, '', 'a'.repeat(256)],
    status: ['lost', 'archived'],
    date: ['soon', '2025-02-30T00:00:00.000Z'],
    slug: [undefined],
    tags: [[{ name: '' }], Array(11).fill({ name: 'a' })],
  }),
  search: breaking(search(0), {
    q: [undefined, 'a'.repeat(101)],
    page: ['0', '1001', 'x', '1.5'],
    perPage: ['0', '101'],
    sort: ['up'],
  }),
};
