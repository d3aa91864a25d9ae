// Names can come from options that are made anew for each call, and must not fill the heap.
const MAX_WARNINGS = 1000;
const given = new Set<string>();

/** For a likely mistake that a working program may contain. `problem` ends with the fix. */
export function warnOnce(place: string, problem: string): void {
  const message = `${place}: ${problem}`;
  if (given.has(message) || given.size >= MAX_WARNINGS) return;
  given.add(message);
  if (typeof globalThis.process?.emitWarning === 'function') process.emitWarning(message, 'TypedRequestsWarning');
  else console.warn(message);
}
