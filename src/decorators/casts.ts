import { type DateFormat, dateFormat } from '../dates/date-format.js';
import type { Caster } from '../model/declarations.js';
import { takesTimeZone } from '../model/declarations.js';
import { type Infer, type TypeInput, t } from '../model/t.js';
import { trimText } from '../wire/scalars.js';

/** Ready-made casters for `@Cast`. What they do not recognise goes on unchanged to the field's type check. */
export const casts = {
  /** Removes the white space around text, before any rule. */
  trim: (): Caster => ({
    in: trimText,
    type: t.string,
    schema: { type: 'string' },
  }),

  /** JSON text on the wire, the field's type inside. */
  json: (type?: TypeInput): Caster => ({
    in: (value) => (typeof value === 'string' ? JSON.parse(value) : value),
    out: (_value, plain) => JSON.stringify(plain),
    type,
    schema: { type: 'string', contentMediaType: 'application/json' },
  }),

  /** A date in a PHP-style format, both in and out. A time with no zone is in the option `timeZone`. */
  date(format: string): Caster<Date> {
    const { parse, print }: DateFormat = dateFormat(format);
    const read = (value: unknown, timeZone?: string): Date => {
      const date = typeof value === 'string' ? parse(value, timeZone) : (value as Date);
      if (date === undefined) throw new RangeError(`Expected a date written as ${format}.`);
      return date;
    };
    takesTimeZone.add(read);
    return {
      in: read,
      out: print,
      type: t.date,
      schema: { type: 'string', description: `A date written as ${format}.` },
    };
  },

  /** A list of classes, enums or scalars. With a `separator`, it is also read from text such as `a,b`. */
  collection: <const T extends TypeInput>(item: T, { separator }: { separator?: string } = {}): Caster<Infer<T>[]> => ({
    in:
      separator === undefined
        ? undefined
        : (value) => (typeof value === 'string' ? value.split(separator).map((part) => part.trim()) : value),
    type: t.array(item),
    separator,
  }),
};
