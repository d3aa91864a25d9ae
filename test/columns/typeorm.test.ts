import { columnCast, Data, Field, NotNullableError, ValidationError } from 'typed-requests';
import { And, Between, DataSource, EntitySchema, Equal, ILike, In, IsNull, Like, Not, Raw } from 'typeorm';
import { afterAll, beforeAll, expect, test } from 'vitest';

class Seo extends Data {
  @Field(String) title!: string;
}

const cast = columnCast(Seo);
const id = { type: 'integer', primary: true } as const;
const Page = new EntitySchema<any>({ name: 'page', columns: { id, seo: { type: 'text', transformer: cast } } });
const Link = new EntitySchema<any>({
  name: 'link',
  columns: { id },
  relations: { page: { type: 'many-to-one', target: 'page', nullable: true } },
});
const source = new DataSource({ type: 'sqljs', entities: [Page, Link], synchronize: true });
const [home, shop] = ['Home', 'Shop'].map((title) => Seo.from({ title }));

beforeAll(async () => {
  await source.initialize();
  await source.manager.save(Page, [
    { id: 1, seo: home },
    { id: 2, seo: shop },
  ]);
  await source.manager.save(Link, [{ id: 1, page: { id: 1 } }, { id: 2 }]);
});
afterAll(() => source.destroy());

test('a left join may find nothing', async () => {
  const links = await source.manager.find(Link, { relations: { page: true }, order: { id: 'ASC' } });
  expect(links.map(({ page }) => page?.seo ?? null)).toStrictEqual([home, null]);
});

test.each([
  ['Like', Like('%Home%'), [1]],
  ['Like, from the start', Like('{"title":"S%'), [2]],
  ['Like, with a number', Like('5'), []],
  ['ILike', ILike('%shop__'), [2]],
  ['Not', Not(Like('%Home%')), [2]],
  ['And', And(Like('%o%'), Not(ILike('%shop%'))), [1]],
  ['IsNull', Not(IsNull()), [1, 2]],
  ['Raw', Raw((column) => `${column} LIKE '%Shop%'`), [2]],
  ['Between', Between('{"title":"A', '{"title":"M'), [1]],
  ['Equal', Equal(shop), [2]],
  ['In', In([{ title: 'Home' }, null]), [1]],
  ['a value', home, [1]],
])('finds by %s', async (_, seo, ids) => {
  const [pages] = await source.manager.findAndCount(Page, { where: { seo }, order: { id: 'ASC' } });
  expect(pages.map((page) => page.id)).toEqual(ids);
});

test('an operator that reaches the transformer whole, as in older versions, comes back', () => {
  for (const operator of [Like('%a%'), Equal('a')]) expect(cast.to(operator)).toBe(operator);
  expect(() => cast.to({ '@instanceof': 'FindOperator' })).toThrow(ValidationError);
});

test('what an operator may hold still cannot be stored', async () => {
  await expect(source.manager.insert(Page, { id: 3, seo: '%Home%' })).rejects.toThrow(ValidationError);
  await expect(source.manager.update(Page, { seo: Like('%Home%') }, { seo: '%' })).rejects.toThrow(ValidationError);
  await expect(source.manager.save(Page, { id: 3, seo: null })).rejects.toThrow(NotNullableError);
});
