import { DefinitionError } from '../errors/definition-error.js';
import { DEFAULT_LIMITS, type Options } from './options.js';

const CHOICES: { readonly [Key in keyof Options]?: readonly string[] } = {
  unknownKeys: ['strip', 'reject'],
  naming: ['snake_case', 'kebab-case', 'PascalCase', 'preserve'],
  enums: ['name', 'value'],
  from: ['body', 'form', 'query', 'params', 'headers'],
  errorFormat: ['laravel', 'problem'],
  onError: ['respond', 'next'],
};

/** A misspelt value would otherwise switch a check off without a word. */
export function checkOptions(options: Options): void {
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
