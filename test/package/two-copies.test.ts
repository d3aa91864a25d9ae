import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NO_HISTORY, releasedBuild } from '../differential/released-build';
import { tsconfig } from '../support/projects';
import { beside } from './install';

const SHARED = `
  import { Field, Hidden, Max, t, ValidationError } from 'typed-requests';
  export class Counted {
    @Max(5) @Field(t.int) n!: number;
    @Hidden() @Field(String) secret = 'kept';
  }
  export const whole = t.int;
  export const taken = () => ValidationError.withMessages({ n: 'Taken.' });`;

const APP = `
  import express from 'express';
  import { errorHandler, Field, handle, safeParseSync, t, ValidationError } from 'typed-requests';
  import { Counted, taken, whole } from './shared/index.js';

  class Heir extends Counted { @Field(t.optional(t.int)) more?: number; }
  class Typed { @Field(whole) n!: number; }
  const app = express().use(express.json());
  const said: Record<string, unknown> = { isKnown: taken() instanceof ValidationError };
  const attempt = (name: string, work: () => unknown) => {
    try { said[name] = work(); } catch (error) { said[name] = String(error); }
  };
  attempt('route', () => void app.post('/', handle(Counted, (data) => data, { returns: Counted })));
  attempt('heir', () => safeParseSync(Heir, { n: 9 }).success);
  attempt('type', () => safeParseSync(Typed, { n: 1.5 }).success);
  app.post('/taken', () => { throw taken(); }).use(errorHandler());
  const server = app.listen(0, '127.0.0.1', async () => {
    const { port } = server.address() as { port: number };
    const post = (path: string, n: number) =>
      fetch('http://127.0.0.1:' + port + path, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ n }) });
    said.taken = (await post('/taken', 1)).status;
    if (!said.route) Object.assign(said, { large: (await post('/', 9)).status, written: await (await post('/', 1)).json() });
    console.log(JSON.stringify(said));
    server.close();
  });`;

/** What the app says, where a shared package has its own copy, which `change` makes into another. */
function run({ type, experimentalDecorators }, change = (_copy: string) => {}) {
  const { root, must, bin } = beside('TypeScript 7', {
    'package.json': { type },
    'tsconfig.json': tsconfig({ experimentalDecorators }, { files: ['app.ts'] }),
    'app.ts': APP,
    'shared/index.ts': SHARED,
  });
  const copy = join(root, 'shared/node_modules/typed-requests');
  cpSync(join(root, '../node_modules/typed-requests'), copy, { recursive: true });
  change(copy);
  must(bin('tsc'), '--noCheck');
  return JSON.parse(must('node', 'app.js'));
}

const edit = (file, change) => writeFileSync(file, change(readFileSync(file, 'utf8')));

const SHARING = { isKnown: true, taken: 422, large: 422, written: { n: 1 }, heir: false, type: false };
const another = (place) =>
  expect.stringMatching(new RegExp(`^DefinitionError: ${place}: .* another version of typed-requests`));
const REFUSING = {
  isKnown: true,
  taken: 422,
  route: another('Counted'),
  heir: another('Counted'),
  type: another('Typed.n'),
};

describe.each(
  ['module', 'commonjs'].flatMap((type) =>
    [true, false].map((experimentalDecorators) => ({ type, experimentalDecorators })),
  ),
)('two copies as $type (experimentalDecorators: $experimentalDecorators)', (mode) => {
  test('of one version share their declarations and errors', () => {
    expect(run(mode)).toEqual(SHARING);
  });

  test('of two versions with the same code do too', () => {
    const renumber = (copy) =>
      edit(join(copy, 'package.json'), (text) => JSON.stringify({ ...JSON.parse(text), version: '9.0.0' }));
    expect(run(mode, renumber)).toEqual(SHARING);
  });

  test('a later build is refused, and its errors are known', () => {
    const rebuild = (copy) => {
      const core = readdirSync(join(copy, 'dist')).find((name) => name.startsWith('core-')) as string;
      edit(join(copy, 'dist', core), (code) => code.replaceAll('typed-requests.core.', 'typed-requests.core.later'));
    };
    expect(run(mode, rebuild)).toEqual(REFUSING);
  });

  test('the released build is refused, and its errors are known', ({ skip }) => {
    const released = releasedBuild() ?? skip(NO_HISTORY);
    expect(run(mode, (copy) => cpSync(join(released, 'dist'), join(copy, 'dist'), { recursive: true }))).toEqual(
      REFUSING,
    );
  });
});
