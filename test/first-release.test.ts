import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { link, project, REGISTER } from './support/projects';

// The first release wrote `built` from `src`, and `recorded.json` from `input.json`. Users have such files, so neither is made again.
const read = (name) => readFileSync(resolve('test/fixtures/first-release', name), 'utf8');
const recorded = JSON.parse(read('recorded.json'));
// The ending keeps formatters away.
const fileOf = (folder, name) => read(`${folder}/${name}${folder === 'built' ? '.txt' : ''}`);

const DEFINITIONS = `
  defineType(Decimal, { wire: t.string, in: (text) => new Decimal(text), out: (value) => value.toFixed() });
  defineType(Money, { wire: t.bigint, in: (cents) => Object.assign(new Money(), { cents }), out: ({ cents }) => cents });`;

function run(folder, extension, program) {
  const app = project({
    [`parts.${extension}`]: fileOf(folder, `parts.${extension}`),
    [`account.${extension}`]: fileOf(folder, `account.${extension}`),
    'main.mjs': `import { deepStrictEqual } from 'node:assert';
      import { Decimal } from 'decimal.js';
      import { columnCast, defineType, rulesOf, safeParseSync, t } from 'typed-requests';
      import { Account, Money } from './account.${extension}';
      const input = ${read('input.json')};
      const stored = ${JSON.stringify(recorded.stored)};
      const cast = columnCast(Account);
      const print = (value) => console.log(JSON.stringify(value));
      ${program}`,
  });
  link(app, 'decimal.js', resolve('node_modules/decimal.js'));
  return JSON.parse(app.must('node', ...(extension === 'ts' ? REGISTER : []), 'main.mjs'));
}

const FORMS = [
  ['as it was built', 'built', 'js'],
  ['from its source', 'src', 'ts'],
];

test.each(FORMS)('a class has the rules, the output and the stored text that it had, %s', (_, folder, extension) => {
  const program = `const { data } = safeParseSync(Account, input);
    deepStrictEqual(cast.from(stored), data);
    const errors = safeParseSync(Account, { ...input, email: 'ann', marks: [{ text: 'too long' }] }).error.errors;
    print({ rules: rulesOf(Account), output: data, stored: cast.to(data), failed: Object.keys(errors) });`;
  expect(run(folder, extension, program)).toEqual({ ...recorded, failed: ['email', 'marks.0.text'] });
});

test.each(FORMS)('its stored text reads the same once its classes are defined types, %s', (_, folder, extension) => {
  const program = `${DEFINITIONS}
    const account = cast.from(stored);
    deepStrictEqual(cast.from(cast.to(account)), account);
    const sums = [account.balance, account.fee, account.marks.at(-1)].map((money) => money instanceof Money && Number(money.cents));
    print([sums, account.price.toFixed(), account.site.href, account.links]);`;
  expect(run(folder, extension, program)).toEqual([
    [100, 2, 3],
    '12.5',
    'https://example.com/home',
    ['https://example.com/a'],
  ]);
});
