import { type FieldDecorator, fieldDecorator } from '../model/record.js';

/** Notes the options that a decorator does not know. The warning waits until it can name the class. */
export function withKnownOptions(
  decorator: FieldDecorator,
  options: object | undefined,
  known: readonly string[],
): FieldDecorator {
  const stray = Object.keys(options ?? {}).flatMap((key) => (known.includes(key) ? [] : [[key, known] as const]));
  if (stray.length === 0) return decorator;
  const note = fieldDecorator(({ traits }) =>
    Object.assign(traits, { strayOptions: [...(traits.strayOptions ?? []), ...stray] }),
  );
  return (...args: unknown[]) => {
    for (const each of [decorator, note]) Reflect.apply(each, undefined, args);
  };
}
