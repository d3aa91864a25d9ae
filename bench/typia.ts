import { execSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const DEPENDENCIES = { typia: '9.7.2', 'ts-patch': '3.3.0', typescript: '5.9.3' };
const OPTIONS = {
  strict: true,
  target: 'es2022',
  module: 'commonjs',
  skipLibCheck: true,
  plugins: [{ transform: 'typia/lib/transform' }],
};

/** Installs and compiles typia's contenders apart from this package, and gives their paths. */
export function buildTypia(): Record<'withCopy' | 'withoutCopy', string> {
  const root = join(tmpdir(), `typed-requests-typia-${DEPENDENCIES.typia}`);
  const write = (name: string, text: string): string => {
    writeFileSync(join(root, name), text);
    return join(root, name);
  };
  mkdirSync(root, { recursive: true });
  write('package.json', JSON.stringify({ private: true, dependencies: DEPENDENCIES }));
  write('tsconfig.json', JSON.stringify({ compilerOptions: OPTIONS }));
  copyFileSync(join(__dirname, 'typia/contender.ts'), join(root, 'contender.ts'));
  if (!existsSync(join(root, 'node_modules'))) execSync('npm install --ignore-scripts', { cwd: root });
  execSync('npx tspc', { cwd: root });
  const entry = (name: string): string =>
    write(`${name}.cjs`, `exports.contender = require('./contender.js').${name};`);
  return { withCopy: entry('withCopy'), withoutCopy: entry('withoutCopy') };
}
