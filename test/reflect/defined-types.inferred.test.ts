import type { URL as NodeUrl } from 'node:url';
import Decimal from 'decimal.js';
import type { PartialDeep, ReadonlyDeep, Tagged } from 'type-fest';
import { Cast, columnCast, Data, defineType, type Int, Max, rulesOf, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { failed, valid } from '../support/check';

interface Product {
  id: Int;
  price: Decimal;
}

class Shop extends Data {
  @Max(100) price?: Decimal;
  prices?: Decimal[];
  either?: Decimal | boolean;
  product?: Omit<Product, 'id'>;
  patch?: PartialDeep<Product>;
  frozen?: ReadonlyDeep<Product>;
  branded?: Tagged<Decimal, 'Euro'>;
  byPrice?: Map<Decimal, Int>;
}

test('a class works bare anywhere once it is defined, and until then the error says so', () => {
  class Patch extends Data {
    product!: PartialDeep<Product>;
  }
  expect(() => rulesOf(Shop)).toThrow(/^Shop\.price: .*defineType\(Decimal, /);
  expect(() => rulesOf(Patch)).toThrow(/^Patch\.product\.price: .*defineType\(Decimal, /);

  defineType(Decimal, { wire: t.string, in: (text) => new Decimal(text), out: (value) => value.toFixed() });
  const price = '1.5';
  const sent = {
    price,
    prices: [price],
    either: price,
    product: { price },
    patch: { price },
    frozen: { id: 1, price },
    branded: price,
    byPrice: { [price]: 1 },
  };
  const shop = valid(Shop, sent);
  const { product, patch, frozen } = shop;
  const held = [shop.price, ...shop.prices, shop.either, product.price, patch.price, frozen.price, shop.branded];
  expect([...held, ...shop.byPrice.keys()]).toStrictEqual(Array(8).fill(new Decimal(price)));
  expect(shop.toPlain()).toEqual(sent);
  expect(columnCast(Shop).from(columnCast(Shop).to(shop)).toPlain()).toEqual(sent);
  expect(Object.keys(failed(Shop, { price: '101', prices: ['a'], patch: { price: { d: [1] } } }))).toEqual([
    'price',
    'prices.0',
    'patch.price',
  ]);
});

test('a URL takes the schemes of the rule `url`', () => {
  class Links extends Data {
    site!: URL;
    mirrors?: NodeUrl[];
  }
  const links = valid(Links, { site: 'https://example.com', mirrors: ['ftp://example.com/a'] });
  expect([links.site, ...links.mirrors]).toStrictEqual([
    new URL('https://example.com'),
    new URL('ftp://example.com/a'),
  ]);
  expect(Object.keys(failed(Links, { site: 'javascript:alert(1)', mirrors: ['example.com'] }))).toEqual([
    'site',
    'mirrors.0',
  ]);
});

test('a size on a URL is its length as sent', () => {
  class Links extends Data {
    @Max(19) site!: URL;
  }
  expect(valid(Links, { site: 'https://example.com' }).site.href).toHaveLength(20);
  expect(failed(Links, { site: 'https://example.com/' })).toEqual({ site: ['max'] });
});

test("a cast decides for its field, whether the field's class is defined or not", () => {
  class Links extends Data {
    @Cast({ in: (path) => new URL(path, 'https://example.com'), out: (url) => url.pathname }) page!: URL;
    @Cast({ in: (text) => new URL(text) }) mail?: URL | null;
    @Cast({ in: (text) => new URLSearchParams(text), out: String }) query!: URLSearchParams;
  }
  class Holder extends Data {
    links!: Pick<Links, 'page' | 'query'>;
  }
  const sent = { page: '/a', query: 'b=1' };
  expect(valid(Links, { ...sent, mail: 'mailto:a@example.com' }).mail).toStrictEqual(new URL('mailto:a@example.com'));
  expect(valid(Holder, { links: sent }).toPlain()).toEqual({ links: sent });
  expect(columnCast(Links).to(valid(Links, sent))).toBe(JSON.stringify(sent));
  expect(columnCast(Links).from(JSON.stringify(sent)).page.href).toBe('https://example.com/a');
});
