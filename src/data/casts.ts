import type { Caster } from '../model/declarations.js';
import { type Infer, type TypeInput, t } from '../model/t.js';
import { type DateFormat, dateFormat } from '../wire/date-format.js';

/** Ready-made casters for `@Cast`. What they do not recognise goes on unchanged to the field's type check. */
export const casts = {
  /** Removes the white space around text. */
  trim: (): Caster => ({
    in: (value) => (typeof value === 'string' ? value.trim() : value),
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

  /** A date in a PHP-style format, both in and out. Text with no zone is UTC. */
  date(format: string): Caster<Date> {
    const { parse, print }: DateFormat = dateFormat(format);
    return {
      in(value) {
        const date = typeof value === 'string' ? parse(value) : value;
        if (date === undefined) throw new RangeError(`Expected a date written as ${format}.`);
        return date;
      },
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
  }),
};
