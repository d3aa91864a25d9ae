import { createHmac } from 'node:crypto';
import request from 'supertest';
import { test } from 'vitest';
import { startRecipe } from './support/recipes';

test('the webhook recipe checks the signature over the bytes, and then the class', async () => {
  const url = await startRecipe('/payments');
  const sign = (text) => createHmac('sha256', 'a secret').update(text).digest('hex');
  const send = (text, signature = sign(text)) =>
    request(url).post('/payments').type('json').set('x-signature', signature).send(text);

  const spaced = '{ "cents":  5, "reference": "é" }';
  await send(spaced).expect(200, { received: 'é' });
  await send(spaced, sign(JSON.stringify(JSON.parse(spaced)))).expect(401);
  await send('{"cents":0}', sign('')).expect(401);
  await send(spaced, 'ab').expect(422, /x-signature/);
  await send('{"cents":0,"reference":"a"}').expect(422, /cents/);
  for (const text of ['{', '']) await send(text).expect(422);
});
