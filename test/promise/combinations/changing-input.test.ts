import { Email, Field, Rule, safeParse, t } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, valid } from '../../support/check';
import { optional } from '../answers';

const Contact = classWith({ mail: [Email(), optional(String)] });

test('what changes in the input while an async rule waits does not reach the handler', async () => {
  const Class = classWith({
    id: [Rule(async () => true), Field(String)],
    mail: [Email(), optional(String)],
    other: Field(Contact),
    contacts: Field([Contact]),
    ids: Field([t.int]),
    scores: Field(t.record(t.int)),
    extra: Field(t.unknown),
  });
  const input: any = { id: 'x', other: {}, contacts: [{}], ids: [1], scores: { a: 1 }, extra: { a: 1 } };
  const sent = structuredClone(input);
  const result = safeParse(Class, input);

  for (const object of [input, input.other, input.contacts[0]]) object.mail = 7;
  for (const list of [input.contacts, input.ids]) list.push('unchecked');
  for (const record of [input.scores, input.extra]) Object.assign(record, { a: 'unchecked', b: 'unchecked' });
  input.ids[0] = 'unchecked';
  expect((await result).data).toEqual(sent);
});

test('nor does what a rule writes to it', () => {
  const spoil = Rule((_value, { input }: any) => Reflect.set(input, 'mail', 7));
  const Class = classWith({ mail: [Email(), optional(String)], id: [spoil, Field(String)] });
  expect(valid(Class, { id: 'x' })).toEqual({ id: 'x' });
});
