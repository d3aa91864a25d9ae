import { cpSync, rmSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CLI, REGISTER, tsconfig } from '../support/projects';
import { install, pack } from './install';

const PACKAGES = [
  '@prisma/client@7.10.1',
  'decimal.js@10.6.0',
  'drizzle-orm@0.45.4',
  'type-fest@5.10.0',
  'typescript@7.1.2',
];

const user = {
  email: 'ann@example.com',
  role: 'admin',
  age: null,
  teamId: '3f2b8c1e-7a4d-4e0b-9c55-0d1f6a7b8c9d',
  balance: '1.50',
  active: false,
  tags: ['a'],
  settings: { theme: 'dark' },
  createdAt: '2026-01-15T10:00:00.000Z',
};
const product = { product: { price: '19.99', meta: { sizes: [1, null, { a: '' }] } }, extra: {} };
const order = { lines: { sku_a: 2 }, total: '999.99', buyer: { id: 7 } };
const changed = { ...order, changes: { address: { street_name: 'High' }, credit: '5' }, notes: [null, {}] };

/** A class, its input, and what it writes out or the paths of its errors. */
const CASES = [
  ['CreateUser', { ...user, id: 1 }, user],
  ['CreateUser', {}, ['email']],
  [
    'CreateUser',
    { email: 'a', role: 'root', age: 1.5, teamId: 'a', active: null, tags: [1], settings: {}, createdAt: 'soon' },
    ['active', 'age', 'createdAt', 'email', 'role', 'settings.theme', 'tags.0', 'teamId'],
  ],
  ['CreateProduct', product, product],
  [
    'CreateProduct',
    { product: { price: 5, meta: null }, extra: '' },
    { product: { price: '5', meta: null }, extra: '' },
  ],
  ['CreateProduct', { product: { price: 'cheap' }, extra: null }, ['extra', 'product.price']],
  ['PlaceOrder', changed, changed],
  ['PlaceOrder', { lines: { a: 1 }, total: '1000.01', buyer: { email: 'a' } }, ['buyer.email', 'lines.a', 'total']],
  ['PlaceOrder', { ...order, buyer: {} }, ['buyer']],
  [
    'PlaceOrder',
    { ...order, buyer: { id: 7, email: 'ann@example.com' } },
    [expect.stringMatching(/^buyer\.(?:id|email)$/)],
  ],
  [
    'PlaceOrder',
    { ...order, changes: { address: { zip: '123456' }, credit: { d: [1] } } },
    ['changes.address.zip', 'changes.credit'],
  ],
];

let app: ReturnType<typeof install>;

beforeAll(() => {
  app = install(pack(), ...PACKAGES);
  cpSync('test/fixtures/real-types', app.root, { recursive: true });
  app.write({
    'tsconfig.json': tsconfig({ outDir: 'dist' }),
    'cases.json': CASES.map(([name, input]) => [name, input]),
  });
  app.must('npm', 'pkg', 'set', 'type=module');
});

afterAll(() => rmSync(app.root, { recursive: true }));

test.each([
  ['run from the source', () => app.must('node', ...REGISTER, 'main.ts')],
  ['built', () => app.must('node', CLI, 'build') + app.must('node', 'dist/main.js')],
])(
  'requests made from the types of Drizzle, Prisma, decimal.js and type-fest give the right verdicts: %s',
  (_, run) => {
    const { verdicts, ...rest } = JSON.parse(run());
    expect(rest).toEqual({
      undefinedType: expect.stringMatching(/CreateProduct\.product\.price: .*defineType\(Decimal, .*requests\.ts:\d+/),
      row: { email: 'a@example.com' },
      sum: '0.3',
    });
    expect(verdicts.map((verdict) => (Array.isArray(verdict) ? verdict.sort() : verdict))).toEqual(
      CASES.map(([, , expected]) => expected),
    );
  },
);
