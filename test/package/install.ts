import { resolve } from 'node:path';
import { codeBlocks } from '../support/docs';
import { folder } from '../support/projects';

export const CHECKOUT = resolve('.');

export function pack() {
  const { root, must } = folder();
  return resolve(root, must('npm', 'pack', '--silent', CHECKOUT).trim());
}

/** An empty folder with the package from `source`, a tarball or a git URL. */
export function install(source, ...packages) {
  const project = folder({ 'package.json': { private: true } });
  project.must(
    'npm',
    'install',
    '--prefer-offline',

    source,
    'express',
    '@types/express',
    '@types/node@20',
    ...packages,
  );
  return project;
}

/** A README example that sends itself two requests, and prints the answers, in place of listening for good. */
function probing(example) {
  const probe = `const server = app.listen(0, '127.0.0.1', async () => {
    const url = \`http://127.0.0.1:\${(server.address() as { port: number }).port}/posts\`;
    const send = async (body: object) => {
      const response = await fetch(url, { method: 'POST', body: JSON.stringify(body), headers: { 'Content-Type': 'application/json', Connection: 'close' } });
      return [response.status, await response.json()];
    };
    const answers = [await send({ title: 'a', status: 'draft', tags: [], admin: true }), await send({ status: 'draft', tags: [{ name: 'a', weight: 1.5 }] })];
    server.close();
    process.stdout.write(\`ANSWERS \${JSON.stringify(answers)}\\n\`);
  });`;
  return example.replace(/^app\.listen.*$/m, () => probe);
}

export const [INFERRED_EXAMPLE, DECLARED_EXAMPLE] = codeBlocks('README.md').map(probing);

export const README_ANSWERS = [
  [201, { title: 'a', status: 'draft', publishAt: null, tags: [] }],
  [422, JSON.parse(codeBlocks('README.md', 'json')[0])],
];

export const answersIn = (output) => JSON.parse(/ANSWERS (.*)/.exec(output)?.[1] ?? 'null');
