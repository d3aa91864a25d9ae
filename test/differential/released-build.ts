import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

export const RELEASED = 'b5db03b';
export const NO_HISTORY = `The commit ${RELEASED} is not in this checkout, so there is no released build to compare with.`;

const CACHE = resolve('node_modules/.cache/released-builds');
const SOURCES = ['src', 'package.json', 'tsconfig.json', 'build.mjs', 'build-browser.mjs'];

/** The folder of the released package, built from git on first use. Undefined where the history is absent. */
export function releasedBuild(): string | undefined {
  const folder = join(CACHE, RELEASED);
  if (existsSync(folder)) return folder;
  if (spawnSync('git', ['cat-file', '-e', `${RELEASED}^{commit}`]).status !== 0) return undefined;

  // Several processes may build at once. Each has a folder of its own, and the first to finish renames it.
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  try {
    const input = execFileSync('git', ['archive', RELEASED, ...SOURCES], { maxBuffer: 2 ** 28 });
    execFileSync('tar', ['-x'], { cwd: draft, input });
    execFileSync(process.execPath, ['build.mjs'], { cwd: draft, stdio: 'pipe' });
    renameSync(draft, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
