import { Validator } from '@seriousme/openapi-schema-validator';
import type { SlackEvent } from '@slack/types';
import Ajv from 'ajv';
import express from 'express';
import { handle, type Int, Max, TypedRequest, t } from 'typed-requests';
import { jsonSchemaOf, openApi } from 'typed-requests/openapi';
import { expect, test } from 'vitest';

enum Role {
  Admin = 'admin',
  Guest = 'guest',
}
type Order = 'asc' | 'desc';
type Tags = string[];
interface Person {
  role: Role;
  boss?: Person;
}
interface Card {
  kind: 'card';
  owner: Person;
}
interface Cash {
  kind: 'cash';
}
type Payment = Card | Cash;

class Sale extends TypedRequest {
  pay!: Payment;
  refund?: Payment | null;
  roles!: Partial<Record<Role, Int>>;
  role?: Role;
  order?: Order;
  @Max(1) tags!: Tags;
}

test('each named type stands once, and the schema means the same', () => {
  const schema: any = jsonSchemaOf(Sale, { refs: true, target: 'draft-07' });
  expect(Object.keys(schema.definitions).sort()).toEqual([
    'Card',
    'Cash',
    'Order',
    'Payment',
    'Person',
    'Role',
    'Tags',
  ]);
  const sale = { pay: { kind: 'card', owner: { role: 'admin', boss: { role: 'guest' } } }, roles: {}, tags: [] };
  const changes = [{}, { refund: null }, { tags: ['a', 'b'] }, { role: 'king' }, { pay: null }];
  const fits = new Ajv({ strict: false }).compile(schema);
  expect(changes.map((change) => fits({ ...sale, ...change }))).toEqual([true, true, false, false, false]);
  expect(Object.keys((jsonSchemaOf(Sale) as any).$defs)).toEqual(['SalePart']);
});

test('routes share their named types and their error bodies', async () => {
  const app = express();
  for (const path of ['/a', '/b'])
    app.post(
      path,
      handle(Sale, ({ pay }) => pay, { returns: t.of<Payment>(), maxItems: path === '/a' ? 5 : 6 }),
    );
  app.get(
    '/c',
    handle(t.of<{ tags: Tags; role: Role }>(), () => {}),
  );
  const document: any = openApi(app, { title: 'Sales', version: '1' }, { refs: true });
  const named = ['Card', 'Cash', 'Payment', 'Person'].flatMap((name) => [name, `${name}Output`]);
  expect(Object.keys(document.components.schemas).sort()).toEqual(
    [...named, 'Order', 'Role', 'Sale', 'Tags', 'ValidationError'].sort(),
  );
  expect(document.components.schemas.Payment.discriminator.mapping.cash).toBe('#/components/schemas/Cash');
  expect(document.paths['/b'].post.responses[422].content['application/json'].schema.$ref).toMatch(/ValidationError$/);
  expect(await new Validator().validate(document)).toEqual({ valid: true });
});

test("Slack's events have each interface once", () => {
  const [inline, shared] = [false, true].map((refs) => jsonSchemaOf(t.of<SlackEvent>(), { refs, exact: true }));
  expect(Object.keys(shared.$defs as object).filter((name) => /\d$/.test(name))).toEqual([]);
  expect(JSON.stringify(shared).length).toBeLessThan(JSON.stringify(inline).length / 5);
});
