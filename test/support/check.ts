import { Field, Rules, safeParse, safeParseSync, t } from 'typed-requests';

/** The instance, or a test failure that shows the errors. */
export function valid(Class, input, options?): any {
  const result = safeParseSync(Class, input, options);
  if (!result.success) throw new Error(`Expected valid input, got ${JSON.stringify(result.error.errors)}`);
  return result.data;
}

export function rulesByPath(result) {
  const byPath = new Map();
  for (const { path, rule } of result.error?.issues ?? []) byPath.set(path, [...(byPath.get(path) ?? []), rule]);
  return Object.fromEntries(byPath);
}

/** The names of the failed rules by path. Empty for valid input. */
export const failed = (Class, input, options?) => rulesByPath(safeParseSync(Class, input, options));
export const failedAsync = async (Class, input, options?) => rulesByPath(await safeParse(Class, input, options));
export const messages = (Class, input, options?) => safeParseSync(Class, input, options).error?.errors ?? {};

/** A class from decorators by property, listed as they would be written. */
export function classWith(properties, ...classDecorators): any {
  class Subject {}
  for (const [name, decorators] of Object.entries(properties)) {
    for (const decorate of [decorators].flat().reverse() as any[]) decorate(Subject.prototype, name);
  }
  for (const decorate of classDecorators) decorate(Subject);
  return Subject;
}

/** A class whose only field is `a`. */
export const oneField = (type, rules: any = [], options?) =>
  classWith({ a: Field(type, options) }, Rules({ a: rules }));
export const passes = (rules, a, type = t.unknown) => safeParseSync(oneField(type, rules), { a }).success;
