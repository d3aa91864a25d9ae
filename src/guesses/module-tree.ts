import { caches, type Module, noteModule } from './loaded-copies.js';

// Reason: a copy of a peer that was cleared from `require.cache` is still the child of the module that loaded it.
// Safe side: class-validator's records from a copy that is not found are a DefinitionError.

/** The modules that are importing this one, or wait for their turn. What they load later becomes their children. */
const roots: Module[] = caches().flatMap((cache) =>
  Object.values(cache).filter((each): each is Module => each?.loaded === false),
);

interface Searched {
  readonly parent: Module;
  /** Its newest child when it was searched. */
  newest?: Module;
}

/** Both are emptied at the next pause, to keep no module alive. */
const reached = new Set<Module>();
const searched: Searched[] = [];

function reach(parent: Module): void {
  if (reached.has(parent)) return;
  reached.add(parent);
  searched.push({ parent });
  noteModule(parent);
}

function forget(): void {
  reached.clear();
  searched.length = 0;
}

/** Each class asks, so it goes only into the modules that have a new child. */
export function searchModuleTree(): void {
  const main = typeof require === 'function' ? require.main : undefined;
  if (reached.size === 0) void Promise.resolve().then(forget);
  for (const root of main ? [main, ...roots] : roots) reach(root);
  for (const each of searched) {
    const { children } = each.parent;
    if (!children?.length || children[children.length - 1] === each.newest) continue;
    each.newest = children[children.length - 1];
    for (const child of children) reach(child);
  }
}
