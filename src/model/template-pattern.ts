import { escapePattern, unicodePattern } from '../values/patterns.js';
import { type FieldType, fieldType } from './field-type.js';

export type Casing = 'Uppercase' | 'Lowercase' | 'Capitalize' | 'Uncapitalize';

/** What stands in a `${}`. A list is a string that each of its casings leaves unchanged. */
export type Slot = 'number' | 'int' | 'bigint' | readonly Casing[];

/** There is a text before and after each slot, though it may be empty. */
export interface Template {
  readonly texts: readonly string[];
  readonly slots: readonly Slot[];
}

/** Writes the pattern for one character of a slot. */
type Character = (set: string) => string;

const ANY = '[\\s\\S]';
const IN_NUMBERS = /^[\s\da-fox.+-]/i;
const ONE_CHARACTER = { number: '[\\d\\s]', int: '\\d', bigint: '\\d' };

const radixes = (one: Character, count: string): string =>
  `${one('0')}(?:${one('[xX]')}${one('[\\da-fA-F]')}${count}|${one('[oO]')}${one('[0-7]')}${count}|${one('[bB]')}${one('[01]')}${count})`;

/** Text that `Number` reads as a finite number. The bounds on digits and exponents are what keeps it finite. */
function numberSource(one: Character): string {
  const [digit, space, e, plus] = ['\\d', '\\s', '[eE]', '\\+'].map(one);
  const fraction = `(?:${one('\\.')}${digit}*)?`;
  const exponent = `(?:${e}(?:${one('-')}${digit}+|${plus}?${digit}{1,2}))?`;
  const usual = `(?:${digit}{1,200}${fraction}|${one('\\.')}${digit}+)${exponent}`;
  const huge = `${digit}${fraction}${e}${plus}?(?:${one('[0-2]')}${digit}{2}|${one('3')}${one('0')}${one('[0-7]')})`;
  return `(?:${space}*(?:${one('[+-]')}?(?:${usual}|${huge})|${radixes(one, '{1,200}')})${space}*|${space}+)`;
}

function numericSource(slot: Slot & string, next: string): string {
  const one: Character = (set) => (IN_NUMBERS.test(next) ? `(?:(?!${escapePattern(next)})${set})` : set);
  if (slot === 'number') return numberSource(one);
  const whole = `${one('0')}|${one('[1-9]')}${one('\\d')}${slot === 'int' ? '{0,14}' : '*'}`;
  return `${one('-')}?(?:${whole}${slot === 'int' ? '' : `|${radixes(one, '+')}`})`;
}

function changedBy(casings: readonly Casing[], upper: Casing, lower: Casing): string {
  return (casings.includes(upper) ? '\\p{CWU}' : '') + (casings.includes(lower) ? '\\p{CWL}' : '');
}

function stringSource(casings: readonly Casing[], next: string | undefined): string {
  const never = changedBy(casings, 'Uppercase', 'Lowercase');
  const notFirst = changedBy(casings, 'Capitalize', 'Uncapitalize');
  const allowed = never ? `[^${never}]` : ANY;
  const start = notFirst && `(?![${notFirst}])`;
  if (next === '') return start + allowed;
  const stop = escapePattern(next ?? '');
  const run =
    next === undefined ? `${allowed}*` : next.length === 1 ? `[^${never}${stop}]*` : `(?:(?!${stop})${allowed})*?`;
  // An empty slot has no first character: what follows is the next text's.
  return start ? `(?:${start}${run})?` : run;
}

/**
 * TypeScript does not search for a split that fits. A slot ends where the next text first occurs, a slot with no text
 * after it takes one character, and the last slot takes the rest. That leaves one way to match, so the time is linear.
 */
function sourceOf({ texts, slots }: Template): string {
  const parts = slots.map((slot, index) => {
    const text = texts[index + 1] ?? '';
    const next = index === slots.length - 1 ? undefined : text;
    const source =
      typeof slot !== 'string'
        ? stringSource(slot, next)
        : next === ''
          ? ONE_CHARACTER[slot]
          : numericSource(slot, next ?? '');
    return source + escapePattern(text);
  });
  return `${escapePattern(texts[0] ?? '')}${parts.join('')}$`;
}

/** The strings that have every one of these template literal types. */
export function templatePattern(templates: readonly Template[]): RegExp {
  const sources = templates.map(sourceOf);
  const others = sources.slice(1).map((source) => `(?=${source})`);
  return unicodePattern(`^${others.join('')}${sources[0]}`);
}

const spell = ({ texts, slots }: Template): string =>
  slots.reduce<string>(
    (text, slot, index) =>
      `${text}{${typeof slot === 'string' ? slot : [...slot, 'string'].join(' ')}}${texts[index + 1]}`,
    texts[0] ?? '',
  );

export const templateType = (templates: readonly Template[]): FieldType =>
  fieldType({ kind: 'string', pattern: templatePattern(templates), spelling: templates.map(spell).join(' and ') });
