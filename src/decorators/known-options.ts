import type { OptionTypes } from '../model/option-types.js';
import { strayOptions } from '../model/option-types.js';
import type { FieldDecorator } from '../model/record.js';
import { doubtDecorator } from '../model/record.js';

/** Notes the options that a decorator does not know. The warning waits until it can name the class. */
export function withKnownOptions(decorator: FieldDecorator, options: unknown, types: OptionTypes): FieldDecorator {
  const doubts = strayOptions('A decorator', options, types);
  if (doubts.length === 0) return decorator;
  return (...args: unknown[]) => {
    for (const each of [decorator, doubtDecorator(...doubts)]) Reflect.apply(each, undefined, args);
  };
}
