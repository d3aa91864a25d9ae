import { DefinitionError } from '../errors/definition-error.js';
import { isDeclaredInEarlierRelease } from '../guesses/earlier-copies.js';

// Copies of one build share all their state: see build.mjs. Another build keeps records that this one cannot read, so it
// only learns that they exist.

const DECLARED = Symbol.for('typed-requests.declared');
const THIS_COPY = {};

/** The copies that have decorated each class or metadata object. Every later release must keep this shape. */
function declarers(): WeakMap<object, Set<object>> {
  if (!(DECLARED in globalThis))
    Object.defineProperty(globalThis, DECLARED, { value: new WeakMap(), configurable: true });
  return Reflect.get(globalThis, DECLARED);
}

export function markDeclared(owner: object): void {
  declarers().set(owner, (declarers().get(owner) ?? new Set()).add(THIS_COPY));
}

export const otherVersionError = (what: string): DefinitionError =>
  new DefinitionError(
    `${what} another version of typed-requests, which this one cannot read. Install one version for all packages: \`npm ls typed-requests\` shows them, and a shared package should name it as a peer dependency.`,
  );

const checked = new WeakSet<object>();

/** `owners` are a class and its metadata object. */
export function checkOneVersion(owners: readonly object[]): void {
  const [target] = owners as [object];
  if (checked.has(target)) return;
  const copies = owners.flatMap((owner) => [...(declarers().get(owner) ?? [])]);
  if (copies.length > 0 ? copies.some((copy) => copy !== THIS_COPY) : isDeclaredInEarlierRelease(owners))
    throw otherVersionError('Its decorators come from');
  checked.add(target);
}
