import { expect, test } from 'vitest';
import { linkedProject } from '../support/projects';

const SCRIPT = `
import { Data, Email, Field, RequiredIf, safeParseSync, t } from 'typed-requests';

class Line extends Data {}
Field(t.int)(Line.prototype, 'count');

class Order extends Data {}
Email()(Order.prototype, 'mail');
Field([Line])(Order.prototype, 'lines');
Field(Date, { optional: true })(Order.prototype, 'due');
RequiredIf('mail', 'late@example.com')(Order.prototype, 'due');

let isForbidden = false;
try {
  new Function('');
} catch {
  isForbidden = true;
}
const { data } = safeParseSync(Order, { mail: 'a@example.com', lines: [{ count: '2' }], due: '2030-01-02' }, { from: 'form' });
const { error } = safeParseSync(Order, { mail: 'late@example.com', lines: [{ count: 'x' }] });
const copy = Line.from({ count: 1 }).with({ count: 3 });
console.log(JSON.stringify({ isForbidden, data, isLine: data.lines[0] instanceof Line, paths: Object.keys(error.errors), copy }));
`;

test('a class validates under node --disallow-code-generation-from-strings, and nothing is printed', () => {
  const { output } = linkedProject({ 'main.js': SCRIPT }).exec(
    'node',
    '--disallow-code-generation-from-strings',
    'main.js',
  );
  expect(JSON.parse(output)).toEqual({
    isForbidden: true,
    data: { mail: 'a@example.com', lines: [{ count: 2 }], due: '2030-01-02T00:00:00.000Z' },
    isLine: true,
    paths: ['lines.0.count', 'due'],
    copy: { count: 3 },
  });
});
