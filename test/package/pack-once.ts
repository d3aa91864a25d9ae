import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Packs the checkout for all the package tests, in a folder that also takes their installs and is removed at the end. */
export default function setUp() {
  const directory = mkdtempSync(join(tmpdir(), 'packed-'));
  const name = execFileSync('npm', ['pack', '--silent', '--pack-destination', directory], { encoding: 'utf8' });
  Object.assign(process.env, { PACKED: join(directory, name.trim()), TMPDIR: directory });
  return () => rmSync(directory, { recursive: true });
}
