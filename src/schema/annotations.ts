import type { JsonSchema } from '../kinds/kind.js';
import { definedOnly } from '../values/objects.js';

/** What a doc comment or `@Field` says of a field or a class. */
interface Docs {
  readonly description?: string;
  readonly examples?: readonly unknown[];
  readonly deprecated?: boolean;
}

/** `@example 12` is a number, but for a string it is the text "12". */
function readExample(example: unknown, { type }: JsonSchema): unknown {
  if (typeof example !== 'string') return example;
  const text = example.replace(/^```\w*\s*|\s*```$/g, '');
  try {
    const parsed = JSON.parse(text);
    const types = [type].flat();
    return types.includes('string') && typeof parsed !== 'string' && !(parsed === null && types.includes('null'))
      ? text
      : parsed;
  } catch {
    return /^'(.*)'$/s.exec(text)?.[1] ?? text;
  }
}

export function annotate(schema: JsonSchema, { description, examples, deprecated }: Docs = {}): JsonSchema {
  const annotations = {
    description: [description, schema.description].filter(Boolean).join('\n\n') || undefined,
    examples: examples?.length ? examples.map((example) => readExample(example, schema)) : undefined,
    deprecated: deprecated || undefined,
  };
  return { ...schema, ...definedOnly(annotations) };
}
