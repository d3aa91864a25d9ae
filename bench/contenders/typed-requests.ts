import {
  BackedEnum,
  Between,
  Cast,
  Data,
  Email,
  Field,
  type Int,
  Max,
  Min,
  RequiredIf,
  type Result,
  safeParseSync,
  t,
} from 'typed-requests';
import type { Contender } from '../workloads.js';

class SignUp extends Data {
  @Between(2, 50) name!: string;
  @Email() email!: string;
  @Between(8, 100) password!: string;
  @Between(18, 120) age!: Int;
  newsletter!: boolean;
  @Max(20) referral?: string;
}

class Line extends Data {
  @Between(3, 20) sku!: string;
  @Between(1, 999) quantity!: Int;
  @Min(0) price!: number;
}

export class Order extends Data {
  @Between(3, 40) reference!: string;
  status!: 'new' | 'paid' | 'sent';
  @Min(0) total!: number;
  gift!: boolean;
  @Max(200) note?: string;
  lines!: Line[];
}

class Status extends BackedEnum<string> {
  static readonly Draft = new Status('draft');
  static readonly Published = new Status('published');
  static readonly Archived = new Status('archived');
}

class Tag extends Data {
  @Max(30) name!: string;
}

class Post extends Data {
  @Max(255) title!: string;
  status!: Status;
  date!: Date;
  @Cast({ in: (slug) => slug.toLowerCase() }) slug!: string;
  @RequiredIf('status', Status.Archived) reason?: string;
  @Max(10) tags!: Tag[];
}

const TYPES = { text: t.string, integer: t.int, flag: t.boolean, list: t.array(t.string) };

class Search extends Data {
  @Max(100) q!: string;
  @Between(1, 1000) page!: Int;
  @Between(1, 100) perPage!: Int;
  sort!: 'asc' | 'desc';
}

export const FROM_QUERY = { from: 'query' } as const;

export const read = (result: Result<object>): object =>
  result.success ? result.data : result.error.issues.map(({ message }) => message);

export const contender: Contender = {
  signUp: (input) => read(safeParseSync(SignUp, input)),
  order: (input) => read(safeParseSync(Order, input)),
  post: (input) => read(safeParseSync(Post, input)),
  other(fields) {
    const Other = class {};
    for (const { name, kind, max, optional } of fields) {
      Field(TYPES[kind], { optional })(Other.prototype, name);
      if (kind !== 'flag') Max(max)(Other.prototype, name);
    }
    return (input) => read(safeParseSync(Other, input));
  },
  search: (input) => read(safeParseSync(Search, input, FROM_QUERY)),
};
