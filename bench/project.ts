import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export const CHECKOUT = join(__dirname, '..');

/** What the request classes of a generated project have in common. */
export const SHARED_TYPES =
  "import { Data } from 'typed-requests';\nexport enum Status { Open = 'open', Done = 'done' }\nexport class Address extends Data { city!: string }";

/** Writes the files, and links the library and this checkout's `packages`. */
export function layOut(root: string, files: Record<string, string>, packages: string[], library = CHECKOUT): void {
  for (const [name, text] of Object.entries({ 'package.json': '{ "type": "module" }', ...files })) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(library, join(root, 'node_modules/typed-requests'));
  for (const name of packages) symlinkSync(join(CHECKOUT, 'node_modules', name), join(root, 'node_modules', name));
}
