import { DefinitionError } from '../errors/definition-error.js';
import type { JsonSchema } from '../kinds/kind.js';
import type { RuleDefinition } from '../model/rule.js';
import { t } from '../model/t.js';
import { patternSchema } from '../values/patterns.js';

/** A rule on strings that one regular expression decides, in the check and in the schema alike. */
export function matching<Args extends unknown[]>(
  patternFor: (...args: Args) => RegExp,
  negated = false,
): RuleDefinition<Args, string> {
  return {
    type: t.string,
    check(...args) {
      const given = patternFor(...args);
      if (!(given instanceof RegExp)) throw new DefinitionError('It needs a regular expression.');
      // With `g` or `y`, a pattern would remember its place from one request to the next.
      const pattern = new RegExp(given.source, given.flags.replace(/[gy]/g, ''));
      return (value) => pattern.test(value) !== negated;
    },
    schema(_target, ...args): JsonSchema | undefined {
      const schema = patternSchema(patternFor(...args));
      return schema && negated ? { not: { type: 'string', ...schema } } : schema;
    },
  };
}

export function parseRegex([text = '']: string[]): [RegExp] {
  const close = text.lastIndexOf(text.charAt(0));
  try {
    if (close > 0 && /^[^\w\s\\^([]/.test(text)) return [new RegExp(text.slice(1, close), text.slice(close + 1))];
  } catch (error) {
    throw new DefinitionError(`${(error as Error).message}.`);
  }
  throw new DefinitionError('It needs a pattern between slashes, such as /^[a-z]+$/i.');
}
