/** JSON Schema patterns have no flags, and are read as with `u`. */
export function patternSchema({ source, flags }: RegExp): { pattern: string } | undefined {
  if (/[^gyud]/.test(flags)) return undefined;
  try {
    return { pattern: new RegExp(source, 'u').source };
  } catch {
    return undefined;
  }
}

export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}
