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

/** As a literal, a pattern with a class such as `\p{L}` is expanded while its file loads, which takes a millisecond. */
export function unicodePattern(source: string, flags = ''): RegExp {
  return new RegExp(source, `u${flags}`);
}
