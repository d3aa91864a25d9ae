import type { Request } from 'express';

type Keys = readonly string[];

/** The paths in `Precognition-Validate-Only`, where `*` stands for any key. */
function askedIn(req: Request): Keys[] {
  const names = String(req.headers['precognition-validate-only'] ?? '')
    .split(',')
    .map((name) => name.trim());
  return [...new Set(names)].filter(Boolean).map((name) => name.split('.'));
}

/** Whether one of the two is the other, or is inside it. */
const meets = (wanted: Keys, keys: Keys): boolean =>
  wanted.every((key, index) => index >= keys.length || key === '*' || key === keys[index]);

/** Asking about a field also asks about what is inside it, and about the objects that it is missing from. */
export function askedPaths(req: Request): ((path: string) => boolean) | undefined {
  const asked = askedIn(req);
  if (asked.length === 0) return undefined;
  return (path) => {
    const keys = path.split('.');
    return asked.some((wanted) => meets(wanted, keys));
  };
}

function namesFor(path: string, asked: readonly Keys[]): string[] {
  const keys = path.split('.');
  const related = asked.filter((wanted) => meets(wanted, keys));
  const around = related.filter(({ length }) => length <= keys.length);
  if (around.length > 0) return [keys.slice(0, Math.max(...around.map(({ length }) => length))).join('.')];

  const inside = related.filter((wanted) => !wanted.includes('*', keys.length));
  // Each pattern can meet every error, so taking them all would let the header multiply the answer's size.
  const names = inside.filter((wanted, index) => index === 0 || !wanted.includes('*'));
  return names.length > 0 ? names.map((wanted) => [...keys, ...wanted.slice(keys.length)].join('.')) : [path];
}

/** The client clears only the errors whose names it asked about, so one under any other name would stay for good. */
export function underAskedNames(errors: Record<string, string[]>, req: Request): Record<string, string[]> {
  const asked = askedIn(req);
  const moved = new Map<string, string[]>();
  for (const [path, messages] of Object.entries(errors)) {
    for (const name of namesFor(path, asked)) moved.set(name, [...(moved.get(name) ?? []), ...messages]);
  }
  return Object.fromEntries(moved);
}
