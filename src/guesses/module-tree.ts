import { caches, type Module, noteModule } from './loaded-copies.js';

// Reason: a copy of a peer that was cleared from `require.cache` is still the child of the module that loaded it.
// Safe side: class-validator's records from a copy that is not found are a DefinitionError.

/** The modules that are importing this one, or wait for their turn. What they load later becomes their children. */
const roots: Module[] = caches().flatMap((cache) =>
  Object.values(cache).filter((each): each is Module => each?.loaded === false),
);

/** The modules that were searched, each with its newest child then. It is emptied at the next pause, to keep none alive. */
const searched = new Map<Module, Module | undefined>();

function search(root: Module): void {
  const waiting = [root];
  for (const each of waiting) {
    noteModule(each);
    searched.set(each, each.children?.at(-1));
    for (const child of each.children ?? []) {
      if (searched.has(child)) continue;
      searched.set(child, undefined);
      waiting.push(child);
    }
  }
}

export function searchModuleTree(): void {
  const main = typeof require === 'function' ? require.main : undefined;
  if (searched.size === 0) void Promise.resolve().then(() => searched.clear());
  for (const root of main ? [main, ...roots] : roots) if (!searched.has(root)) search(root);
  searched.forEach((newest, each) => {
    if (newest !== each.children?.at(-1)) search(each);
  });
}
