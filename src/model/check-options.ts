import { isTimeZone } from '../dates/time-zone.js';
import { DefinitionError } from '../errors/definition-error.js';
import { report } from '../errors/warning.js';
import { suggest } from './naming.js';
import { DEFAULT_LIMITS, type Options, SHAPES_RULE_SET } from './options.js';

const CHOICES: { readonly [Key in keyof Options]?: readonly string[] } = {
  unknownKeys: ['strip', 'reject', 'keep'],
  absent: ['fill', 'refuse'],
  blanks: ['absent', 'keep'],
  naming: ['snake_case', 'kebab-case', 'PascalCase', 'preserve'],
  enums: ['name', 'value'],
  from: ['body', 'form', 'query', 'params', 'headers'],
  errorFormat: ['laravel', 'problem'],
  onError: ['respond', 'next'],
  warnings: ['warn', 'throw'],
};

export function warnOfUnknownOption(key: string, place = 'typed-requests', options?: Options): void {
  const fix = suggest(key, SHAPES_RULE_SET.keys()) ?? 'Check its spelling, or remove it.';
  report('unknown-option', `${place}: There is no option "${key}", so it has no effect. ${fix}`, options);
}

export function checkTimeZone(name: unknown): void {
  if (name === undefined || isTimeZone(name)) return;
  throw new DefinitionError(
    'The option timeZone must be an IANA name such as Europe/Oslo, or a function that gives one.',
  );
}

/** A misspelt name or value would otherwise switch a check off without a word. */
export function checkOptions(options: Options, place?: string): void {
  for (const key of Object.keys(options)) if (!SHAPES_RULE_SET.has(key)) warnOfUnknownOption(key, place, options);
  if (typeof options.timeZone !== 'function') checkTimeZone(options.timeZone);
  for (const [key, choices] of Object.entries(CHOICES)) {
    const value = options[key as keyof Options];
    const mayBeFunction = key === 'naming' || key === 'errorFormat';
    if (value === undefined || choices.includes(value as string) || (mayBeFunction && typeof value === 'function'))
      continue;
    throw new DefinitionError(`The option ${key} must be one of ${choices.join(', ')}.`);
  }
  for (const key of Object.keys(DEFAULT_LIMITS) as (keyof typeof DEFAULT_LIMITS)[]) {
    const limit = options[key];
    if (limit !== undefined && !(typeof limit === 'number' && limit >= 1)) {
      throw new DefinitionError(`The option ${key} must be a number, 1 or more.`);
    }
  }
}

/** Whether `from` names a text source. */
export function isText({ from = 'body' }: Options): boolean {
  if (!CHOICES.from?.includes(from)) checkOptions({ from });
  return from !== 'body';
}
