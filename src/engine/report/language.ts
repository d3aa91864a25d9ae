import type { Locale } from '../../errors/template.js';
import type { Environment } from '../run.js';

/** The keys that serve a language tag, the nearest first: `de-AT` falls back on `de`. */
export function keysFor(tag: string | undefined, keys: readonly string[]): string[] {
  const parts = tag?.toLowerCase().split(/[-_]/, 8) ?? [];
  const names = parts.map((_, cut) => parts.slice(0, parts.length - cut).join('-'));
  const found = names.flatMap((name) => keys.filter((key) => key.toLowerCase().replaceAll('_', '-') === name));
  return tag !== undefined && keys.includes(tag) ? [tag, ...found] : found;
}

/** The tag to word messages in. `more` are the languages of some labels or messages, beside those of `locales`. */
export function languageIn(environment: Environment, more: readonly string[] = []): string | undefined {
  const { locale } = environment.options;
  return environment.language?.(more) ?? (typeof locale === 'string' ? locale : undefined);
}

export interface Catalogue {
  readonly language?: string;
  readonly locale?: Locale;
}

export function catalogueIn(environment: Environment): Catalogue {
  const { locales } = environment.options;
  const [language] = locales ? keysFor(languageIn(environment), Object.keys(locales)) : [];
  return language === undefined ? {} : { language, locale: locales?.[language] };
}
