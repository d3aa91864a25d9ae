import type { RuleDefinition } from '../model/rule.js';
import { t } from '../model/t.js';
import { escapePattern, unicodePattern } from '../values/patterns.js';
import { choice, listOf, type OneOrMany, valuesParam } from './arguments.js';
import { defineRule } from './define-rule.js';
import { matching, parseRegex } from './patterns.js';

export const StringType = defineRule('string', {
  implies: () => t.string,
  onType: ({ kind }) => (kind === 'string' ? 'same' : undefined),
  check: () => (value) => typeof value === 'string',
});

function letters(unicode: string, ascii: string): RuleDefinition<[range?: 'ascii'], string> {
  return matching((range) => unicodePattern(`^[${choice(range, ['ascii']) ? ascii : unicode}]+$`));
}

export const Alpha = defineRule('alpha', letters('\\p{L}\\p{M}', 'a-zA-Z'));
export const AlphaDash = defineRule('alpha_dash', letters('\\p{L}\\p{M}\\p{N}_-', 'a-zA-Z0-9_-'));
export const AlphaNum = defineRule('alpha_num', letters('\\p{L}\\p{M}\\p{N}', 'a-zA-Z0-9'));
export const Ascii = defineRule(
  'ascii',
  matching(() => /^\p{ASCII}*$/u),
);

export const Lowercase = defineRule('lowercase', {
  type: t.string,
  check: () => (value) => value === value.toLowerCase(),
});
export const Uppercase = defineRule('uppercase', {
  type: t.string,
  check: () => (value) => value === value.toUpperCase(),
});

function affix(end: 'start' | 'end', negated: boolean): RuleDefinition<OneOrMany<string>, string> {
  const patternFor = (...texts: OneOrMany<string>): RegExp => {
    const any = `(?:${listOf(texts).map(escapePattern).join('|')})`;
    return new RegExp(end === 'start' ? `^${any}` : `${any}$`);
  };
  return { ...matching(patternFor, negated), params: valuesParam };
}

export const StartsWith = defineRule('starts_with', affix('start', false));
export const EndsWith = defineRule('ends_with', affix('end', false));
export const DoesntStartWith = defineRule('doesnt_start_with', affix('start', true));
export const DoesntEndWith = defineRule('doesnt_end_with', affix('end', true));

export const Regex = defineRule('regex', { ...matching((pattern: RegExp) => pattern), parse: parseRegex });
export const NotRegex = defineRule('not_regex', { ...matching((pattern: RegExp) => pattern, true), parse: parseRegex });
