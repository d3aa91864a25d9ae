import {
  Computed,
  columnCast,
  Data,
  DefinitionError,
  Hidden,
  type Int,
  MapName,
  OmitOf,
  PickOf,
  rulesOf,
  t,
  toPlain,
} from 'typed-requests';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { describe, expect, test } from 'vitest';
import { classWith, valid } from '../support/check';
import { Field } from '../support/field';
import { answer } from '../support/http';

class Line extends Data {
  @Field(t.int) unitPrice!: Int;
  @Field(t.int) count!: Int;
  @Hidden() @Field(t.int) cost!: Int;

  @Computed() @Field(t.int) get lineTotal(): Int {
    return this.unitPrice * this.count;
  }
  @Computed() @MapName('pays') @Field(Boolean) get isProfitable(): boolean {
    return this.unitPrice > this.cost;
  }
}

class Order extends Data {
  @Field([Line]) lines!: Line[];

  @Computed() @Field(t.bigint) get total(): bigint {
    return BigInt(this.lines.reduce((sum, { lineTotal }) => sum + lineTotal, 0));
  }
  @Computed() @Field(t.optional(Line)) get first(): Line | undefined {
    return this.lines[0];
  }
}

const row = { unitPrice: 3, count: 2, cost: 1 };
const line = { unitPrice: 3, count: 2, lineTotal: 6, pays: true };
const order = { lines: [line], total: '6', first: line };

describe('is written through its type', () => {
  test('by toPlain and toJSON', () => {
    expect(toPlain(Order.from({ lines: [row] }))).toEqual(order);
    expect(JSON.parse(JSON.stringify(Order.from({ lines: [row] })))).toEqual(order);
  });

  test('for a plain row, whose own key of that name does not count', async () => {
    expect(await answer({ lines: [{ ...row, lineTotal: 99, hash: 'x' }], total: 99n }, Order)).toEqual(order);
    expect(await answer({ lines: [] }, Order)).toEqual({ lines: [], total: '0' });
  });

  test('in a list, in a union, and under naming', async () => {
    expect(await answer([row, 'none'], [t.union(Line, String)], { naming: 'snake_case' })).toEqual([
      { unit_price: 3, count: 2, line_total: 6, pays: true },
      'none',
    ]);
  });

  test('and a result of another type is an error with its path', async () => {
    expect(await answer({ lines: [{ ...row, count: 2 ** 52 }] }, t.object({ lines: [Line] }))).toMatch(
      /at "lines\.0\.lineTotal": expected a safe integer/,
    );
  });
});

test('is no input, and is not stored or compared', () => {
  const data = valid(Line, { ...row, lineTotal: 99, pays: false });
  expect([data.lineTotal, Object.keys(data)]).toEqual([6, Object.keys(row)]);
  expect(Object.keys(rulesOf(Line))).toEqual(Object.keys(row));
  expect(JSON.parse(columnCast(Line).to(data))).toEqual(row);
  expect(data.with({ count: 3 }).lineTotal).toBe(9);
});

test('is in the output schema only', () => {
  const { properties, required } = jsonSchemaOf(Line, { io: 'output' }) as any;
  expect([properties.lineTotal.type, properties.pays.type]).toEqual(['integer', 'boolean']);
  expect(required).toEqual(Object.keys(line));
  expect(Object.keys((jsonSchemaOf(Line) as any).properties)).toEqual(Object.keys(row));
});

test('on a field is an error', () => {
  expect(() => rulesOf(classWith({ a: [Computed(), Field(String)] }))).toThrow(DefinitionError);
});

test('is reported where a derived class has lost it, unless it was left out', async () => {
  const strict = { warnings: 'throw' };
  await expect(answer(row, OmitOf(Line, 'cost'), strict)).rejects.toThrow(/Line\.lineTotal: .* does not write/);
  expect(await answer(row, PickOf(Line, 'count'), strict)).toEqual({ count: 2 });
});
