import { unicodePattern } from '../values/patterns.js';

export type Naming = 'snake_case' | 'kebab-case' | 'PascalCase' | 'preserve' | ((property: string) => string);

let wordBoundary: RegExp | undefined;

function joinWords(property: string, separator: string): string {
  wordBoundary ??= unicodePattern('(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})', 'g');
  return property.replace(wordBoundary, separator).toLowerCase();
}

export function applyNaming(property: string, naming: Naming | undefined): string {
  if (typeof naming === 'function') return naming(property);
  if (naming === 'snake_case') return joinWords(property, '_');
  if (naming === 'kebab-case') return joinWords(property, '-');
  if (naming === 'PascalCase') return property.charAt(0).toUpperCase() + property.slice(1);
  return property;
}

interface Named {
  readonly name: string;
  readonly inputName?: string;
}

/** Rules name a field by its property or by its input name. The app's naming may not be known yet, so all are allowed. */
export function aliasesOf<T extends Named>(fields: readonly T[]): Map<string, T> {
  const namings = ['snake_case', 'kebab-case', 'PascalCase'] as const;
  // A later entry replaces an earlier one.
  return new Map([
    ...namings.flatMap((naming) => fields.map((field) => [applyNaming(field.name, naming), field] as const)),
    ...fields.map((field) => [field.inputName ?? field.name, field] as const),
    ...fields.map((field) => [field.name, field] as const),
  ]);
}

export function findNamed<T extends Named>(fields: readonly T[], name: string): T | undefined {
  return fields.find((field) => field.name === name) ?? aliasesOf(fields).get(name);
}

/** The keys of a dotted path, in which `\.` is a dot in a name. */
export function splitPath(dotted: string): string[] {
  return dotted.includes('.') ? dotted.split(/(?<!\\)\./).map((key) => key.replaceAll('\\.', '.')) : [dotted];
}

/** A sentence that offers the name with nearly the same letters, if there is one. */
export function suggest(misspelt: string, names: Iterable<string>): string | undefined {
  const distance = (name: string): number => {
    const left = [...name.toLowerCase()];
    const extra = [...misspelt.toLowerCase()].filter(
      (letter) => !left.includes(letter) || !left.splice(left.indexOf(letter), 1),
    );
    return left.length + extra.length;
  };
  const [nearest] = [...names]
    .filter((name) => distance(name) <= Math.min(2, name.length / 2))
    .sort((a, b) => distance(a) - distance(b));
  return nearest && `Did you mean "${nearest}"?`;
}
