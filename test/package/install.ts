import { existsSync, mkdtempSync, renameSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { codeBlocks } from '../support/docs';
import { folder } from '../support/projects';

export const CHECKOUT = resolve('.');

/** Exact, so that a release of one of these cannot fail a run by itself. */
export const EXPRESS = ['express@5.3.0', '@types/express@5.0.6', '@types/node@20.19.43'];

export const pack = () => process.env.PACKED as string;

/** An empty folder with the package from `source`, a tarball or a git URL. */
export function install(source, ...packages) {
  const project = folder({ 'package.json': { private: true } });
  project.must('npm', 'install', '--prefer-offline', source, ...EXPRESS, ...packages);
  return project;
}

/** Made by the first test that asks, and kept for the rest of the run. */
function once(name, make) {
  const root = join(tmpdir(), name);
  if (!existsSync(root)) renameSync(make().root, root);
  return root;
}

const BESIDE = {
  'TypeScript 7': ['typescript@7.1.2', 'tsx@4.23.16', 'esbuild@0.28.2', 'rollup@4.71.1', 'vite@8.4.4', 'vitest@4.1.12'],
  'TypeScript 5': [
    ...['typescript@5.9.3', 'tsx@4.23.16', 'esbuild@0.28.2', 'eslint@10.17.0', 'typescript-eslint@8.76.0'],
    ...['jest@30.5.2', '@types/jest@30.0.0', 'ts-jest@29.4.15', '@swc/core@1.16.31', '@swc/jest@0.2.39'],
    ...['webpack@5.114.1', 'ts-loader@9.6.2', 'swc-loader@0.2.7', 'bun@1.5.0'],
  ],
};

/** A package of its own, inside a shared npm install of the packed package. */
export function beside(name: keyof typeof BESIDE, files) {
  const installed = once(name.replace(' ', '-'), () => install(pack(), ...BESIDE[name]));
  const made = folder({ 'package.json': {}, ...files }, mkdtempSync(join(installed, 'case-')));
  return { ...made, bin: (command) => join(installed, 'node_modules/.bin', command) };
}

/** The folder of a package that holds a program, installed apart from any project. */
export function tool(name, version) {
  const root = once(`${name.replace('/', '-')}-${version}`, () => {
    const made = folder({ 'package.json': {} });
    made.must('npm', 'install', '--prefer-offline', `${name}@${version}`);
    return made;
  });
  return join(root, 'node_modules', name);
}

/** The package `node` fetches its program from these. */
export function nodeAt(version) {
  const system = `${process.platform}-${process.arch}`.replace('darwin-arm64', 'bin-darwin-arm64');
  return join(tool(`node-${system}`, version), 'bin/node');
}

/** A README example that sends itself requests, and prints the answers, in place of listening for good. */
function probing(example) {
  const probe = `const server = app.listen(0, '127.0.0.1', async () => {
    const url = \`http://127.0.0.1:\${(server.address() as { port: number }).port}/posts/\`;
    const send = async (body: object, user = 'ann', id = 1) => {
      const response = await fetch(url + id, { method: 'PUT', body: JSON.stringify(body), headers: { 'Content-Type': 'application/json', Connection: 'close', ...(user && { 'X-User': user }) } });
      return [response.status, await response.json()];
    };
    const answers = [await send({ title: 'a', tags: [], id: 7 }), await send({ tags: [{ name: 'a', weight: 1.5 }] }), await send({}, ''), await send({}, 'bob'), await send({}, 'ann', 2)];
    server.close();
    process.stdout.write(\`ANSWERS \${JSON.stringify(answers)}\\n\`);
  });`;
  return example.replace(/^app\.listen.*$/m, () => probe);
}

export const [INFERRED_EXAMPLE, DECLARED_EXAMPLE] = codeBlocks('README.md').map(probing);

export const README_ANSWERS = [
  [200, { id: 1, title: 'a', publishOn: null }],
  [422, JSON.parse(codeBlocks('README.md', 'json')[0])],
  [401, { message: 'You must sign in first.' }],
  [403, { message: 'You may not make this request.' }],
  [404, { message: 'There is no such post.' }],
];

export const answersIn = (output) => JSON.parse(/ANSWERS (.*)/.exec(output)?.[1] ?? 'null');
