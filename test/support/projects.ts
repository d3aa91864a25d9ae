import { spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';

export const REGISTER = ['--import', 'typed-requests/register'];
export const CLI = 'node_modules/typed-requests/dist/cli.js';

export const tsconfig = (compilerOptions = {}, rest = {}) => ({
  compilerOptions: {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    skipLibCheck: true,
    types: ['node'],
    ...compilerOptions,
  },
  ...rest,
});

export function folder(files = {}, root = mkdtempSync(join(tmpdir(), 'typed-requests-'))) {
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), typeof content === 'string' ? content : JSON.stringify(content));
    }
  };
  // What npm and Vitest put in the environment must not reach a project that stands for a user's. The certificates
  // that the system trusts must, or it could install nothing behind a proxy.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(?:npm_|vitest|node_(?!extra_ca_certs)|init_cwd)/i.test(name)),
  );
  const exec = (command, ...args) => {
    const { status, stdout, stderr } = spawnSync(command, args, {
      cwd: root,
      env: { ...env, NO_COLOR: '1' },
      encoding: 'utf8',
      timeout: 400_000,
      maxBuffer: 2 ** 28,
    });
    return { status, stdout, output: stdout + stderr };
  };
  const must = (command, ...args) => {
    const { status, stdout, output } = exec(command, ...args);
    if (status !== 0) throw new Error(`${command} ${args.join(' ')} ended with ${status}:\n${output}`);
    return stdout;
  };
  /** Starts a command that keeps running. `until` waits for output that has not been waited for before. */
  const start = (command, ...args) => {
    const child = spawn(command, args, { cwd: root, env: { ...env, NO_COLOR: '1' } });
    onTestFinished(() => void child.kill());
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (chunk) => {
        output += chunk;
      });
    const until = async (pattern) => {
      await expect.poll(() => output, { timeout: 60_000 }).toMatch(pattern);
      output = '';
    };
    return { child, until };
  };
  write(files);
  return { root, env, write, exec, must, start };
}

/** A project that uses this checkout's build through a link. */
export function linkedProject(files) {
  const project = folder({
    'package.json': { type: 'module' },
    'tsconfig.json': tsconfig(),
    'node_modules/.keep': '',
    ...files,
  });
  symlinkSync(resolve('.'), join(project.root, 'node_modules/typed-requests'));
  for (const name of ['@types', 'typescript', 'tsx'])
    symlinkSync(resolve('node_modules', name), join(project.root, 'node_modules', name));
  return project;
}

/** The same, removed when the test ends. */
export function project(files) {
  const made = linkedProject(files);
  onTestFinished(() => rmSync(made.root, { recursive: true }));
  return made;
}

/** A program that prints the rules of its class `A`. */
export const printing = (body, imports = '') =>
  `import { Data, rulesOf } from 'typed-requests';\n${imports}\n${body}\nconsole.log(JSON.stringify(rulesOf(A)));`;

/** Makes a folder a package of the project, as a workspace does. */
export function link({ root }, name, target) {
  mkdirSync(dirname(join(root, 'node_modules', name)), { recursive: true });
  symlinkSync(resolve(root, target), join(root, 'node_modules', name));
}
