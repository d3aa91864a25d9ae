import { loadedModules, searchCaches } from './loaded-copies.js';

// Reason: the first two releases leave no mark on a class that they decorate, so their own module has to be asked.
// Safe side: any answer but "declares no field" counts as decorated.

type RulesOf = (target: unknown) => unknown;

function hasRecordsOf(rulesOf: RulesOf, owner: object): boolean {
  // They look a class's metadata object up in the same store as the class. Nothing else describes this stand-in.
  const standIn = Object.defineProperty(class {}, (Symbol as unknown as { metadata: symbol }).metadata, {
    value: owner,
  });
  try {
    rulesOf(standIn);
    return true;
  } catch (error) {
    return !String(error).includes('declares no field');
  }
}

export function isDeclaredInEarlierRelease(owners: readonly object[]): boolean {
  searchCaches();
  // Each later release has `reply`.
  const cores = loadedModules('rulesOf').filter((core) => 'TypedRequest' in core && !('reply' in core));
  return cores.some(({ rulesOf }) => owners.some((owner) => hasRecordsOf(rulesOf as RulesOf, owner)));
}
