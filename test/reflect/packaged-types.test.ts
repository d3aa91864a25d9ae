import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { link, project, REGISTER } from '../support/projects';

const HEAD = "import { Data, defineType, Field, rulesOf, safeParseSync, t } from 'typed-requests';";

function using(name, files) {
  const app = project(files);
  link(app, name, resolve('node_modules', name));
  return app;
}

test("Stripe's Decimal, which is not exported, travels as its error shows", () => {
  const program = (definition) => `${HEAD} import Stripe from 'stripe';
    ${definition}
    class A extends Data { amount!: Stripe.Decimal; more?: { all: Stripe.Decimal[] } }
    const a = A.from({ amount: '1.50', more: { all: ['2'] } });
    console.log(a.amount.add(a.amount).toString(), JSON.stringify(a));`;
  const app = using('stripe', { 'a.ts': program('') });
  const way = 'defineType(sample.constructor as new () => typeof sample, { wire, in, out })';
  expect(app.exec('node', ...REGISTER, 'a.ts').output).toContain(way);
  const definition = way.replace('wire, in, out', 'wire: t.string, in: Stripe.Decimal.from, out: String');
  app.write({ 'a.ts': program(`const sample = Stripe.Decimal.zero; ${definition};`) });
  expect(app.must('node', ...REGISTER, 'a.ts')).toBe('3 {"amount":"1.5","more":{"all":["2"]}}\n');
});

test.each(['module', 'commonjs'])("Mongoose's ObjectId works with defineType, and asks for it (%s)", (type) => {
  const id = '507f1f77bcf86cd799439011';
  const program = (definition) => `${HEAD} import { Types } from 'mongoose';
    ${definition}
    class A extends Data { _id!: Types.ObjectId }
    const a = A.from({ _id: '${id}' });
    console.log(a._id instanceof Types.ObjectId, JSON.stringify(a));`;
  const app = using('mongoose', { 'package.json': { type }, 'a.ts': program('') });
  expect(app.exec('node', ...REGISTER, 'a.ts').output).toMatch(
    /DefinitionError: A\._id.*defineType\((Types\.)?ObjectId, /,
  );
  app.write({
    'a.ts': program(
      'defineType(Types.ObjectId, { wire: t.string, in: (hex) => new Types.ObjectId(hex), out: String });',
    ),
  });
  expect(app.must('node', ...REGISTER, 'a.ts')).toBe(`true {"_id":"${id}"}\n`);
});

test('an enum whose declaration file hides how it is spelt is reported, until the field says', () => {
  const app = project({
    'node_modules/enums/package.json': { type: 'module', exports: './index.js' },
    'node_modules/enums/index.d.ts':
      'export declare enum Plain { A = 0, B = 1 } export declare enum Coded { A = 1, B = 2 }',
    'node_modules/enums/index.js': "export const Plain = { A: 0, B: 1, 0: 'A', 1: 'B' };",
    'a.ts': `${HEAD} import { type Coded, Plain } from 'enums';
      enum Own { A, B }
      class Unsaid extends Data { a!: Plain }
      class Said extends Data {
        @Field(t.enum(Plain)) a!: Plain; @Field(t.enum(Plain, { by: 'name' })) b!: Plain; c!: Coded; d!: Own
      }
      for (const type of [Said, Unsaid]) safeParseSync(type, {});
      safeParseSync(t.of<{ p: Plain }>(), {}, { exact: true });
      console.log(Object.values(rulesOf(Said)).map((rules) => rules[1]).join(' '), rulesOf(Unsaid).a[1]);`,
  });
  const { stdout, output } = app.exec('node', ...REGISTER, 'a.ts');
  expect(stdout).toBe('enum:0,1 enum:A,B enum:1,2 enum:A,B enum:0,1\n');
  expect(output.match(/\[enum-spelling\].*/g)).toEqual([expect.stringMatching(/Unsaid\.a: .*by: 'name'/)]);
});
