import { Clean, Field, Max, RequiredIf, Rule, t, validateBody } from 'typed-requests';
import { afterEach, expect, test, vi } from 'vitest';
import { classWith } from '../support/check';

afterEach(() => vi.restoreAllMocks());

function warningsOf(properties) {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  validateBody(classWith(properties));
  return warn.mock.calls.map(([message]) => message);
}

test.each([
  [
    { a: Field(String, { optinal: true } as any) },
    'Subject.a: A decorator has no option "optinal". Did you mean "optional"?',
  ],
  [
    { b: [Rule('max:3', { eachh: true } as any), Field([String])] },
    'Subject.b: A decorator has no option "eachh". Did you mean "each"?',
  ],
  [
    { c: [Clean((x) => x, { all: true } as any), Field([String])] },
    'Subject.c: A decorator has no option "all". It takes each.',
  ],
  [
    { d: [Max(3, { mesage: 'x' } as any), Field(String)] },
    'Subject.d: The rule "max" has no option "mesage". Did you mean "message"?',
  ],
  [
    { kind: Field(t.literal('card', 'cash')), e: [RequiredIf('kind', 'crad'), Field(String, { optional: true })] },
    'Subject.e: The rule "required_if" asks for "crad", which kind never is. Did you mean "card"?',
  ],
])('case %# gets one warning with its class, its field and its fix', (properties, warning) => {
  expect(warningsOf(properties)).toEqual([warning]);
});

test('a listed value that the field can have gets none', () => {
  const kind = Field(t.enum({ Card: 1, Cash: 2 }, { by: 'name' }), { nullable: true });
  expect(warningsOf({ kind, f: [RequiredIf('kind', 'Card', 2, null), Field(String, { optional: true })] })).toEqual([]);
});
