import { Field, handle, Max, typedRequests } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, oneField } from '../support/check';
import { post } from '../support/http';

test("a class that needs the app's `unknownKeys: 'keep'` can be registered once an app has it", async () => {
  class Meta {
    note?: string;
  }
  const Dto = classWith({ name: [Max(3), Field(String)], meta: Field(Meta) });
  const body = { name: 'Ann', meta: { note: 'a' } };
  expect(() => handle(Dto, () => {})).toThrow(/unknownKeys: 'keep'/);

  const before = [typedRequests({ unknownKeys: 'keep' })];
  await post(Dto, body, { before }).expect(200);
  await post(Dto, { ...body, name: 'Anna' }, { before }).expect(422);
  expect((await post(Dto, body).expect(500)).body.message).toContain("unknownKeys: 'keep'");
  expect(() => handle(oneField(RegExp), () => {})).toThrow(/defineType/);
});
