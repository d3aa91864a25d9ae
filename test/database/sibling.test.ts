import Decimal from 'decimal.js';
import {
  Cast,
  Clean,
  defineType,
  Exists,
  Field,
  MapName,
  OmitOf,
  PartialOf,
  param,
  safeParse,
  t,
  Unique,
} from 'typed-requests';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { sibling } from '../../src/rules/database';
import { classWith, failedAsync, oneField } from '../support/check';
import { describeDrivers } from '../support/databases';
import { serve } from '../support/http';

defineType(Decimal, { wire: t.string, in: (text) => new Decimal(text), out: (value) => value.toFixed() });

const STORED = Array.from({ length: 1000 }, (_, index) => ({ id: index + 1, shop: index % 7, sku: `sku-${index}` }));

const rowWith = (options, fields = {}) =>
  classWith({
    id: Field(t.int, { optional: true }),
    shop: Field(t.int, { optional: true }),
    sku: [Unique('products', 'sku', options), Field(String)],
    ...fields,
  });
const ownRow = { ignore: sibling('id') };
const ownShop = { where: { shop: sibling('shop') } };

describeDrivers((db) => {
  const { lookup } = db;

  beforeAll(async () => {
    await db.run(
      'CREATE TABLE products (id INTEGER PRIMARY KEY, shop INTEGER, sku VARCHAR(20) UNIQUE)',
      `INSERT INTO products VALUES ${STORED.map(({ id, shop, sku }) => `(${id}, ${shop}, '${sku}')`)}`,
      'CREATE TABLE offers (link VARCHAR(50), price VARCHAR(9), amount DECIMAL(6, 2))',
      "INSERT INTO offers VALUES ('https://example.com/', '1.5', 1.5)",
    );
  });

  /** The paths with an error, and the number of statements. */
  async function put(Row, rows) {
    const send = (body) => serve([Row], { options: { lookup } }).put('/').send(body);
    // knex is known by its refusal of the first statement.
    if (db.name === 'knex on PostgreSQL') await send(rows.slice(0, 1));
    db.queries = 0;
    const { status, body } = await send(rows);
    expect([200, 422]).toContain(status);
    return [Object.keys(body.errors ?? {}), db.queries];
  }

  test('1,000 rows each ignore their own, in one query', async () => {
    const Row = rowWith(ownRow);
    expect(await put(Row, STORED)).toEqual([[], 1]);
    const changed = STORED.with(500, { ...STORED[500], sku: 'sku-3' }).with(999, { sku: 'sku-999' } as never);
    expect(await put(Row, changed)).toEqual([['500.sku', '999.sku'], 1]);
  });

  test('1,000 rows each have their own condition too, in one query', async () => {
    const rows = STORED.with(7, { id: 8, shop: 3, sku: 'sku-3' }).with(8, { id: 9, shop: 4, sku: 'sku-3' });
    expect(await put(rowWith({ ...ownRow, ...ownShop }), rows)).toEqual([['7.sku'], 1]);
    const Owned = classWith({ id: [Exists('products', 'id', ownShop), Field(t.int)], shop: Field(t.int) });
    expect(await put(Owned, rows)).toEqual([['7.id', '8.id'], 1]);
  });

  test('an id that its column cannot hold ignores nothing, and harms no other row', async () => {
    const ids = ['1', '2abc', '03', 'abc', '\0'];
    const rows = [...ids.map((id, index) => ({ id, sku: `sku-${index}` })), { id: 'abc', sku: 'new' }];
    const [paths] = await put(rowWith(ownRow, { id: Field(String) }), rows);
    expect(paths).toEqual(['1.sku', '3.sku', '4.sku']);
  });

  test('a defined type is looked up as the handler gets it', async () => {
    const check = (type, rule, a) => failedAsync(oneField(type, rule), { a }, { lookup });
    const links = ['HTTPS://Example.com:443', 'https://example.com/a'];
    expect(await check([URL], Unique('offers', 'link'), links)).toEqual({ 'a.0': ['unique'] });
    expect(await check(URL, Exists('offers', 'link'), links[0])).toEqual({});
    for (const column of ['price', 'amount'])
      expect(await check([Decimal], Unique('offers', column), ['1.50', '1.51'])).toEqual({ 'a.0': ['unique'] });
    const where = { price: sibling('price'), amount: new Decimal('1.5') };
    const Offer = classWith({ price: Field(Decimal), link: [Unique('offers', 'link', { where }), Field(URL)] });
    const offers = ['15e-1', '2'].map((price) => ({ price, link: links[0] }));
    expect(await failedAsync([Offer], offers, { lookup })).toEqual({ '0.link': ['unique'] });
  });
});

describe("with an app's own look-up, which has no batch", () => {
  const rows = [...STORED, { id: 2000, shop: null, sku: 'loose' }];
  const lookup = vi.fn(async ({ column, values, where, ignore }) => {
    const inScope = rows
      .filter((row) => Object.entries(where).every(([name, value]) => row[name] === value))
      .filter((row) => ignore === undefined || row[ignore.column] !== ignore.value);
    return values.map((value) => inScope.some((row) => row[column] === value));
  });
  const check = (Class, input, options = {}) => failedAsync(Class, input, { lookup, ...options });
  const taken = { sku: ['unique'] };

  test('each row gets the answer for its own scope', async () => {
    const changed = STORED.with(500, { ...STORED[500], sku: 'sku-3' });
    expect(await check([rowWith(ownRow)], changed)).toEqual({ '500.sku': ['unique'] });
  });

  test('rows with one scope share a call, in which each value is once', async () => {
    lookup.mockClear();
    const skus = [
      [1, 'a'],
      [2, 'sku-1'],
      [1, 'sku-1'],
      [1, 'a'],
    ].map(([shop, sku]) => ({ shop, sku }));
    expect(await check([rowWith(ownShop)], skus)).toEqual({ '2.sku': ['unique'] });
    expect(lookup.mock.calls.flat()).toEqual([
      { table: 'products', column: 'sku', values: ['a', 'sku-1'], where: { shop: 1 } },
      { table: 'products', column: 'sku', values: ['sku-1'], where: { shop: 2 } },
    ]);
  });

  test('only a few calls run at once', async () => {
    let [running, most] = [0, 0];
    const slow = async ({ values }) => {
      most = Math.max(most, ++running);
      await new Promise(setImmediate);
      running--;
      return values.map(() => false);
    };
    expect(await check([rowWith(ownRow)], STORED, { lookup: slow })).toEqual({});
    expect(most).toBe(5);
  });

  test('a batch gets at most 1,000 values, and must answer each', async () => {
    const batch = vi.fn(async (queries) => queries.map(({ values }) => values.map(() => false)));
    const Row = rowWith(ownRow, { sku: [Unique('products', 'sku', ownRow), Field(t.unknown)] });
    const input = [1, 2, 3].map((id) => ({ id, sku: STORED.slice(0, 600).map(({ sku }) => sku) }));
    await check([Row], input, { lookup: Object.assign(() => lookup({} as never), { batch }) });
    expect(batch.mock.calls.map(([queries]) => queries.map(({ values }) => values.length))).toEqual([
      [600, 400],
      [200, 600],
    ]);
    const mute = Object.assign(async () => [], { batch: async () => [[false]] });
    await expect(safeParse([rowWith(ownRow)], STORED, { lookup: mute })).rejects.toThrow(/one answer for each/);
  });

  test('an absent or null id ignores nothing', async () => {
    const Row = rowWith(ownRow, { id: Field(t.int, { optional: true, nullable: true }) });
    expect(await check(Row, { sku: 'sku-0' })).toEqual(taken);
    expect(await check(Row, { id: null, sku: 'sku-0' })).toEqual(taken);
    expect(await check(Row, { id: '', sku: 'sku-0' }, { from: 'form' })).toEqual(taken);
  });

  test('a null condition is IS NULL, and an absent one fails the field', async () => {
    const Row = rowWith(ownShop, { shop: Field(t.int, { nullable: true }) });
    expect(await check(Row, { shop: null, sku: 'loose' })).toEqual(taken);
    expect(await check(Row, { sku: 'loose' })).toEqual(taken);
    expect(await check(Row, { sku: 'sku-0' })).toEqual({});
    expect(await check(rowWith(ownShop), { sku: 'new' })).toEqual(taken);
  });

  test('a sibling with an error has the only error, and reaches no look-up', async () => {
    lookup.mockClear();
    expect(await check(rowWith(ownRow), { id: 'one', sku: 'sku-0' })).toEqual({ id: ['integer'] });
    expect(await check(rowWith(ownShop, { shop: Field(t.int) }), { sku: 'sku-0' })).toEqual({ shop: ['required'] });
    expect(lookup).not.toHaveBeenCalled();
  });

  test('in a partial class, the rule runs only if its siblings were sent', async () => {
    const Patch = PartialOf(rowWith({ ...ownRow, ...ownShop }));
    expect(await check(Patch, { id: 2, sku: 'sku-0' })).toEqual({});
    expect(await check(Patch, { shop: 0, sku: 'sku-0' })).toEqual({});
    expect(await check(Patch, { id: 2, shop: 0, sku: 'sku-0' })).toEqual(taken);
  });

  test('a name that the class lacks is warned of, and no client can supply it', async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    expect(await check(rowWith({ ignore: sibling('idd') }), { id: 1, idd: 1, sku: 'sku-0' })).toEqual(taken);
    expect(String(warn.mock.calls[0])).toMatch(/Subject\.sku.*"idd".*"id"/);
    expect(await check(OmitOf(rowWith(ownRow), ['id']), { id: 1, sku: 'sku-0' })).toEqual(taken);
    expect(() => sibling('')).toThrow(/name of a field/);
  });

  test('a sibling is seen renamed, converted, cleaned and cast', async () => {
    const Renamed = rowWith(ownRow, { id: [MapName('row_id'), Field(t.int)] });
    expect(await check(Renamed, { row_id: '1', sku: 'sku-0' }, { from: 'form' })).toEqual({});
    expect(await check(rowWith(ownRow, { id: [Clean(Math.abs), Field(t.int)] }), { id: -1, sku: 'sku-0' })).toEqual({});
    const fromHash = Cast({ in: (text) => Number(String(text).slice(1)) });
    expect(await check(rowWith(ownRow, { id: [fromHash, Field(t.int)] }), { id: '#1', sku: 'sku-0' })).toEqual({});
  });

  test('a field with a cast is looked up as it was sent', async () => {
    const toLink = Cast({ in: (sku) => new URL(`https://example.com/${sku}`) });
    expect(await check(classWith({ sku: [Unique('products'), toLink, Field(URL)] }), { sku: 'sku-0' })).toEqual(taken);
  });

  test("a sibling may be of the object around a list, or of a union's member", async () => {
    const Row = classWith({ sku: [Unique('products', 'sku', ownShop), Field(String)] });
    const Order = classWith({ shop: Field(t.int), rows: Field([Row]) });
    expect(await check(Order, { shop: 1, rows: [{ sku: 'sku-0' }, { sku: 'sku-1' }] })).toEqual({
      'rows.1.sku': ['unique'],
    });
    const items = [STORED[0], 'note', { id: 1, sku: 'sku-1' }];
    expect(await check([t.union(rowWith(ownRow), String)], items)).toEqual({ '2.sku': ['unique'] });
  });

  test('it stands beside functions of the request, which run once', async () => {
    const where = vi.fn(() => ({ shop: param('shop'), id: sibling('id') }));
    const asked = vi.fn(async ({ values }) => values.map(() => false));
    await serve([rowWith({ where })], { path: '/:shop', options: { lookup: asked } })
      .put('/3')
      .send(STORED.slice(0, 2))
      .expect(200);
    expect(where).toHaveBeenCalledOnce();
    expect(asked.mock.calls.map(([query]: any) => query.where)).toEqual([
      { shop: '3', id: 1 },
      { shop: '3', id: 2 },
    ]);
  });
});
