import { spawn } from 'node:child_process';
import { once } from 'node:events';
import request from 'supertest';
import { expect, onTestFinished, test } from 'vitest';
import { codeBlocks } from '../support/docs';
import { png } from '../support/images';
import { folder, tsconfig } from '../support/projects';
import { CHECKOUT, EXPRESS, pack } from './install';

const PINNED = [
  ...EXPRESS,
  ...['swagger-ui-express@5.0.1', '@types/swagger-ui-express@4.1.8', 'multer@2.5.0', '@types/multer@2.3.0'],
];
const LISTEN = "const server = app.listen(0, '127.0.0.1', () => console.log(JSON.stringify(server.address())));";

const packageOf = (name) =>
  name === 'typed-requests' ? pack() : (PINNED.find((each) => each.startsWith(`${name}@`)) ?? name);

async function expectNotesApi(app) {
  const note = { id: 1, title: 'Buy milk', tags: ['home'], dueAt: null };
  await app
    .post('/notes')
    .send({ title: 'Buy milk', tags: ['home'] })
    .expect(201, { id: 1 });
  expect(Object.keys((await app.post('/notes').send({ dueAt: 'soon' }).expect(422)).body.errors)).toEqual([
    'title',
    'dueAt',
  ]);
  await app.get('/notes/latest').expect(200, [note]);
  await app.get('/notes?tags=home&limit=5').expect(200, [note]);
  await app.get('/notes?tags=home,work').expect(200, []);
  await app
    .patch('/notes/1')
    .send({ title: 'Buy tea' })
    .expect(200, { ...note, title: 'Buy tea' });
  await app.patch('/notes/2').send({}).expect(422);
  await app
    .post('/notes/1/photo')
    .attach('photo', png(3, 2), 'cat.png')
    .expect(201, { note: 1, type: 'image/png', width: 3 });
  await app.post('/notes/1/photo').attach('photo', Buffer.from('text'), 'cat.png').expect(422);
  expect((await app.get('/docs/swagger-ui-init.js').expect(200)).text).toContain('/notes/{id}/photo');
}

test('the guide, followed in an empty folder, ends in an API that runs under the loader and built', async () => {
  const { root, env, write, must } = folder({});
  const program = codeBlocks('docs/guide.md').join('\n');
  write({ 'app.ts': program.replace(/^app\.listen.*/m, LISTEN) });
  const commands = codeBlocks('docs/guide.md', 'sh')
    .flatMap((block) => block.trim().split('\n'))
    .filter((line) => !line.startsWith('curl'))
    .map((line) => line.split(' '));
  expect(commands.filter(([command]) => command === 'node')).toHaveLength(2);

  for (const [command, ...words] of commands) {
    if (command !== 'node') {
      must(command, ...(words[0] === 'install' ? [...words.map(packageOf), '--prefer-offline'] : words));
      continue;
    }
    const child = spawn(command, words, { cwd: root, env, stdio: ['ignore', 'pipe', 'inherit'] });
    onTestFinished(() => void child.kill());
    const ended = once(child, 'exit');
    const [address] = await Promise.race([once(child.stdout, 'data'), ended]);
    await expectNotesApi(request(`http://127.0.0.1:${JSON.parse(address).port}`));
    child.kill();
    await ended;
  }

  write({ 'tsconfig.json': tsconfig({ noEmit: true }) });
  expect(must('node', `${CHECKOUT}/node_modules/typescript/bin/tsc`)).toBe('');
});
