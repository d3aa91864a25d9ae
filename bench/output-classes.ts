// bench/output.ts compiles this file once for each decorator mode.
import { BackedEnum, Cast, Data, Field, Hidden, t } from 'typed-requests';

class Member extends Data {
  @Field(String) name!: string;
  @Field(String) email!: string;
  @Field(t.int) age!: number;
  @Field(Boolean) newsletter!: boolean;
  @Field(String, { optional: true }) referral?: string;
  @Field(String) @Hidden() password!: string;
}

class Line extends Data {
  @Field(String) sku!: string;
  @Field(t.int) quantity!: number;
  @Field(Number) price!: number;
}

class Order extends Data {
  @Field(String) reference!: string;
  @Field(t.literal('new', 'paid', 'sent')) status!: 'new' | 'paid' | 'sent';
  @Field(Number) total!: number;
  @Field(Boolean) gift!: boolean;
  @Field(String, { optional: true }) note?: string;
  @Field([Line]) lines!: Line[];
}

class Status extends BackedEnum<string> {
  static readonly Draft = new Status('draft');
  static readonly Published = new Status('published');
}

class Author extends Data {
  @Field(String) id!: string;
  @Field(String) name!: string;
}

class Post extends Data {
  @Field(t.int) id!: number;
  @Field(String) title!: string;
  @Field(Status) status!: Status;
  @Field(Date) publishedAt!: Date;
  @Field(Author, { nullable: true }) author!: Author | null;
  @Field([String]) tags!: string[];
  @Field(t.int) @Cast({ in: (price) => Math.round(price * 100), out: (cents) => cents / 100 }) price!: number;
}

export const classes = { Member, Order, Post };

/** A class of its own, with names of its own, as each of an app's classes has. */
export function otherClass(index: number): typeof Author {
  class Other extends Author {
    @Field([Line]) lines: Line[] = [];
    @Field(Date) at = new Date();
  }
  Field(t.int)(Other.prototype as never, `count${index}`);
  return Other;
}
