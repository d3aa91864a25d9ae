import Decimal from 'decimal.js';
import { expectTypeOf } from 'expect-type';
import type { JsonValue, Tagged } from 'type-fest';
import {
  BackedEnum,
  Cast,
  casts,
  columnCast,
  Data,
  DateFormat,
  defineRule,
  Email,
  Enum,
  enumOf,
  Field,
  In,
  type Infer,
  type Int,
  Max,
  OmitOf,
  Optional,
  PartialOf,
  Password,
  PickOf,
  param,
  RequiredIf,
  Rule,
  type RuleContext,
  Rules,
  safeParseSync,
  standardSchema,
  t,
  Unique,
  UnitEnum,
  type UploadedFile,
  Validate,
} from 'typed-requests';

enum Tier {
  Free,
  Pro,
}

class Status extends BackedEnum<string> {
  static readonly Draft = new Status('draft');
  color() {
    return 'grey';
  }
}
class Suit extends UnitEnum {
  static readonly Hearts = new Suit();
}
class Tag extends Data {
  @Field(String) name!: string;
}

type Sku = Tagged<string, 'Sku'>;

export class Agreeing {
  @Field(String) text!: string;
  @Field(Number) price!: number;
  @Field(t.int) age!: Int;
  @Field(t.int) plain!: number;
  @Field(t.int) size = 25;
  @Field(Boolean) gift!: boolean;
  @Field(BigInt) big!: bigint;
  @Field(Date) due!: Date;
  @Field(Tier) tier!: Tier;
  @Field(t.enum(Tier, { by: 'name' })) named!: Tier;
  @Field(Status) status!: Status;
  @Field(t.union(Status, Suit, String)) either!: Status | Suit | string;
  @Field(Tag) tag!: Tag;
  @Field([Tag]) tags!: readonly Tag[];
  @Field([[t.int]]) grid!: number[][];
  @Field(() => Agreeing, { optional: true }) next?: Agreeing;
  @Field(() => [Agreeing]) children!: Agreeing[];
  @Field(String, { nullable: true }) genre!: string | null;
  @Optional() @Field(String) nick?: string;
  @Field(t.literal('asc', 'desc')) dir!: 'asc' | 'desc';
  @Field(t.tuple(Number, String)) pair!: [number, string];
  @Field(t.set(String)) set!: Set<string>;
  @Field(t.map(Tag)) map!: Map<string, Tag>;
  @Field(t.record(t.nullable(Date))) record!: Record<string, Date | null>;
  @Field(t.object({ min: t.int, max: t.optional(t.int) })) range!: { min: number; max?: number };
  @Field(t.template('usr_', t.string)) id!: `usr_${string}`;
  @Field(t.template(Number, 'x', t.int, '/', t.bigint)) area!: `${number}x${number}/${bigint}`;
  @Field(t.pattern<Sku>(/^[A-Z]+$/)) sku!: Sku;
  @Field(t.pattern(/^[A-Z]+$/)) code!: string;
  @Field(t.json) meta!: JsonValue;
  @Field(t.record(t.int, { key: t.pattern<Sku>(/^[A-Z]+$/) })) stock!: Record<Sku, Int>;
  @Field(t.record(t.int, { key: Tier })) seats!: Partial<Record<Tier, Int>>;
  @Field(t.map(Tag, { key: t.int })) byId!: Map<number, Tag>;
  @Field(t.object({ id: t.optional(String) }, { rest: t.unknown })) open!: { id?: string; [key: string]: unknown };
  @Field(t.record(t.nullable(t.array(Tag)), { key: t.template('a', String) })) nested!: Record<
    `a${string}`,
    Tag[] | null
  >;
  @Field(t.map(t.nullable(t.json), { key: t.union(Tier, t.literal('all')) })) mixed!: Map<Tier | 'all', JsonValue>;
  @Field(t.object({ a: t.object({ b: t.nullable(Date) }) }, { rest: t.nullable(t.record(Date)) })) deep!: {
    a: { b: Date | null };
  };
  @Field(URL) site!: URL;
  @Field([Decimal]) prices!: Decimal[];
  @Field(t.file) cover!: UploadedFile;
  @Field(t.unknown) extra: unknown;
}

export class Disagreeing {
  // @ts-expect-error the prefix differs
  @Field(t.template('org_', t.string)) id!: `usr_${string}`;
  // @ts-expect-error a pattern does not say which type its strings have
  @Field(t.pattern(/^usr_/)) user!: `usr_${string}`;
  // @ts-expect-error a client need not send every key
  @Field(t.record(t.int, { key: Tier })) seats!: Record<Tier, Int>;
  // @ts-expect-error the keys are text
  @Field(t.map(Tag)) byId!: Map<number, Tag>;
  // @ts-expect-error a string is no number
  @Field(String) age!: number;
  // @ts-expect-error the property cannot hold null
  @Field(String, { nullable: true }) name!: string;
  // @ts-expect-error any string would get in
  @Field(String) dir!: 'asc' | 'desc';
  // @ts-expect-error a list is not one item
  @Field([Tag]) tag!: Tag;
  // @ts-expect-error the items differ
  @Field([String]) ids!: number[];
  // @ts-expect-error anything would get in
  @Field(t.unknown) text!: string;
  // @ts-expect-error an enum of another kind
  @Field(Tier) status!: Status;
  // @ts-expect-error the key may be absent
  @Field(t.object({ min: t.optional(t.int) })) range!: { min: number };
}

const Prefixed = defineRule('prefixed', {
  type: t.string,
  check:
    (...prefixes: string[]) =>
    (value) =>
      prefixes.some((prefix) => value.startsWith(prefix)),
});

const Longer = defineRule('longer', {
  type: t.string,
  check:
    (length: number) =>
    (value, { path }) =>
      value.length > length || path,
  params: (length: number) => ({ length: length.toFixed() }),
});
Longer(3, { each: true });
// @ts-expect-error it needs its length
Longer();

class Collection {
  constructor(readonly options: { type: typeof Tag }) {}
  validate(value: unknown[], _context: RuleContext) {
    return value.every((item) => item instanceof this.options.type);
  }
}

@Rules({ title: ['max:5', Max(3), Email, (value, { path }) => value !== path] })
@Validate({ rules: { title: 'min:1' }, unknownKeys: 'reject' })
export class Decorated {
  @Max(255, { message: 'Too long.' })
  @Email({ each: true })
  @Prefixed('a', 'b', { message: 'No.' })
  @Unique('posts', 'title', { ignore: param('id'), where: { tenant: (req) => req.hostname }, message: 'Taken.' })
  @RequiredIf('kind', 'card', 'cash')
  @In(['a', 'b'])
  @Password({ min: 12, message: 'Weak.' })
  @Enum(Tier, { only: [Tier.Pro] })
  @DateFormat('Y-m-d')
  @Rule(Collection, { type: Tag })
  @Rule((value) => value.length > 2)
  @Cast(casts.trim())
  @Cast({ in: (value) => value.trim(), out: (value) => value.toUpperCase() })
  title!: string;

  // @ts-expect-error a maximum is a number
  @Max('5') other!: string;
}

expectTypeOf(Status.cases()).toEqualTypeOf<Status[]>();
expectTypeOf(Status.from('draft')).toEqualTypeOf<Status>();
expectTypeOf(Suit.tryFrom('Hearts')).toEqualTypeOf<Suit | null>();
expectTypeOf(Status.Draft.value).toEqualTypeOf<string>();
expectTypeOf(enumOf(Tier).tryFrom(1)).toEqualTypeOf<Tier | null>();

class Post extends Data {
  title!: string;
  views: Int = 0;
  tags!: Tag[];
}
class Patch extends PartialOf(Post) {}
class Title extends PickOf(Post, ['title']) {}
class Rest extends OmitOf(Post, 'title') {}

expectTypeOf(Post.from({})).toEqualTypeOf<Post>();
expectTypeOf(Post.tryFrom({})).toEqualTypeOf<Post | null>();
expectTypeOf(Post.collect([])).toEqualTypeOf<Post[]>();
expectTypeOf(Post.from({}).with({ views: 3 })).toEqualTypeOf<Post>();
expectTypeOf(Patch.from({})).toEqualTypeOf<Patch>();
expectTypeOf(Patch.from({}).title).toEqualTypeOf<string | undefined>();
expectTypeOf(Title.from({}).title).toEqualTypeOf<string>();
expectTypeOf(Rest.from({})).not.toHaveProperty('title');
expectTypeOf(columnCast(Post).from('{}')).toEqualTypeOf<Post>();
expectTypeOf(columnCast(Post, { nullable: true }).from('{}')).toEqualTypeOf<Post | null>();
expectTypeOf(standardSchema(Post)['~standard'].types?.output).toEqualTypeOf<Post | undefined>();
// @ts-expect-error a title is no number
Post.from({}).with({ title: 3 });
// @ts-expect-error there is no such field
PickOf(Post, 'slug');

const result = safeParseSync(Post, {});
if (result.success) expectTypeOf(result.data).toEqualTypeOf<Post>();
else expectTypeOf(result.error.errors).toEqualTypeOf<Record<string, string[]>>();

const counts = t.record(t.int);
expectTypeOf<Infer<typeof counts>>().toEqualTypeOf<Record<string, Int>>();

class Profile extends Data {
  post!: Post | null;
  prefs!: { theme: 'dark' | 'light'; mail: { weekly: boolean } };
  tags!: Tag[];
  byName!: Record<string, Tag>;
  byId!: Map<number, Tag>;
  price!: Decimal;
  seen!: Date;
  status!: Status;
  sku!: Sku;
  cover!: UploadedFile;
  extra: unknown;
}
class DeepPatch extends PartialOf(Profile, { deep: true }) {}

expectTypeOf<Omit<DeepPatch, keyof Data>>().toEqualTypeOf<{
  post?: { title?: string; views?: Int; tags?: Tag[] } | null;
  prefs?: { theme?: 'dark' | 'light'; mail?: { weekly?: boolean } };
  tags?: Tag[];
  byName?: Record<string, Tag>;
  byId?: Map<number, Tag>;
  price?: Decimal;
  seen?: Date;
  status?: Status;
  sku?: Sku;
  cover?: UploadedFile;
  extra?: unknown;
}>();
expectTypeOf(PartialOf(Profile, { deep: false }).from({}).post).toEqualTypeOf<Post | null | undefined>();
