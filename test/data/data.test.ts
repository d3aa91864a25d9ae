import { Exclude, Expose, Transform } from 'class-transformer';
import {
  Cast,
  casts,
  Data,
  DefinitionError,
  Hidden,
  Ignore,
  type Int,
  MapName,
  Max,
  Min,
  OmitOf,
  PartialOf,
  PickOf,
  Regex,
  Required,
  rulesOf,
  TypedRequest,
  t,
  typedRequests,
  Validate,
  ValidationError,
} from 'typed-requests';
import { describe, expect, test, vi } from 'vitest';
import { failed, valid } from '../support/check';
import { Field } from '../support/field';
import { post, serve } from '../support/http';

class Album extends Data {
  @Max(5) @Field(String) title!: string;
  @Field(Date, { optional: true }) released?: Date;
}

class Artist extends Data {
  @MapName('full_name') @Min(2) @Field(String) name!: string;
  @Field([Album]) albums: Album[] = [];
  @Field(t.map(BigInt), { optional: true }) plays?: Map<string, bigint>;
  @Field(t.set(String), { optional: true }) genres?: Set<string>;
  @Hidden() @Field(String, { nullable: true }) token!: string | null;
  @Ignore() visits = 0;
}

const input = {
  full_name: 'Nina',
  albums: [{ title: 'Blue', released: '1959-02-01T00:00:00.000Z' }],
  plays: { eu: '9007199254740993' },
  genres: ['jazz'],
};

test('the three fields of a class give exactly their rules', () => {
  class ArtistData extends Data {
    @Field(String) name!: string;
    @Field(t.int) age!: Int;
    @Field(String, { nullable: true }) genre!: string | null;
  }
  class Variant extends Data {
    @Field(t.int, { optional: true }) age?: Int;
    @Max(100) @Field(String) name!: string;
  }
  expect(rulesOf(ArtistData)).toEqual({
    name: ['required', 'string'],
    age: ['required', 'integer'],
    genre: ['nullable', 'string'],
  });
  expect(rulesOf(Variant)).toEqual({ age: ['sometimes', 'integer'], name: ['required', 'string', 'max:100'] });
});

describe('making one', () => {
  test('from takes an object, JSON text or an instance', () => {
    const artist = Artist.from(input);
    expect(artist.albums[0]).toBeInstanceOf(Album);
    expect(Artist.from(JSON.stringify(input))).toEqual(artist);
    expect(Artist.from(artist)).toEqual(artist);
    expect(valid(Artist, artist)).toEqual(artist);
  });

  test('from checks types and runs no declared rule', () => {
    expect(Artist.from({ full_name: '', albums: [{ title: 'Far too long' }] }).name).toBe('');
    for (const bad of [{}, { full_name: 1 }, { full_name: 'x', albums: [{}] }, '{', null, []])
      expect(() => Artist.from(bad)).toThrow(ValidationError);
  });

  test('tryFrom gives null for bad input, and hides no mistake in the class', () => {
    class Broken extends Data {
      @Cast({ in: () => Promise.resolve('') }) @Field(String) name!: string;
    }
    expect([Artist.tryFrom({}), Artist.tryFrom('{'), Artist.tryFrom(input)?.name]).toEqual([null, null, 'Nina']);
    expect(() => Broken.tryFrom({ name: 'x' })).toThrow(DefinitionError);
  });

  test('withValidation runs every rule', async () => {
    await expect(Artist.withValidation({ full_name: 'N', albums: [{ title: 'Far too long' }] })).rejects.toMatchObject({
      errors: { full_name: expect.any(Array), 'albums.0.title': expect.any(Array) },
    });
    expect(await Artist.withValidation(JSON.stringify(input))).toBeInstanceOf(Artist);
  });

  test('collect gives instances, and names the bad item', () => {
    expect(
      Album.collect([{ title: 'a' }, Album.from({ title: 'b' })]).map((album) => album instanceof Album && album.title),
    ).toEqual(['a', 'b']);
    expect(() => Album.collect('[{"title":"a"},{}]')).toThrow(
      expect.objectContaining({ errors: { '1.title': expect.any(Array) } }),
    );
    expect(() => Album.collect({} as never)).toThrow(ValidationError);
  });
});

describe('as a value', () => {
  test('equals compares all fields deeply, hidden ones too', () => {
    const artist = Artist.from(input);
    expect(artist.equals(Artist.from(input))).toBe(true);
    for (const change of [
      { token: 'x' },
      { plays: { eu: 1 } },
      { genres: ['soul'] },
      { albums: [{ title: 'Blue', released: '2000-01-01' }] },
    ]) {
      expect(artist.equals(Artist.from({ ...input, ...change }))).toBe(false);
    }
    expect(artist.equals({ ...artist })).toBe(false);
    expect(artist.with({ genres: new Set(['a', 'b']) }).equals(artist.with({ genres: new Set(['b', 'a']) }))).toBe(
      true,
    );
  });

  test('clone shares nothing, and keeps what is no input', () => {
    const artist = Object.assign(Artist.from(input), { visits: 3 });
    const copy = artist.clone();
    expect(copy).toEqual(artist);
    expect(copy.albums[0].released).not.toBe(artist.albums[0].released);
    expect(copy.plays).not.toBe(artist.plays);
  });

  test('with makes a new, type-checked instance', () => {
    const artist = Artist.from(input);
    expect([artist.with({ name: 'Ella' }).name, artist.name]).toEqual(['Ella', 'Nina']);
    expect(artist.with({ genres: undefined })).not.toHaveProperty('genres');
    expect(() => artist.with({ name: 1 as never })).toThrow(ValidationError);
  });

  test('output is plain, under output names, without hidden fields', () => {
    const artist = Artist.from({ ...input, token: 'secret' });
    expect(artist.toPlain()).toStrictEqual(input);
    expect(JSON.parse(JSON.stringify([artist]))).toEqual([input]);
  });

  test("output honours class-transformer's decorators", () => {
    class User extends Data {
      @Exclude() isAdmin = false;
      @Exclude({ toPlainOnly: true }) @Field(String) password!: string;
      @Expose({ name: 'nick' })
      @Transform(({ value }) => `@${value}`, { toPlainOnly: true })
      @Field(String)
      name!: string;
    }
    const user = User.from({ isAdmin: true, password: 'p', nick: 'n' });
    expect({ ...user }).toEqual({ isAdmin: false, password: 'p', name: 'n' });
    expect(user.toPlain()).toEqual({ nick: '@n' });
  });

  test("a nested class's own toJSON is honoured", () => {
    class Card extends Data {
      @Field(String) number!: string;
      override toJSON() {
        return { last: this.number.slice(-1) };
      }
    }
    class Wallet extends Data {
      @Field(Card) card!: Card;
    }
    expect(JSON.stringify(Wallet.from({ card: { number: '123' } }))).toBe('{"card":{"last":"3"}}');
  });

  test('`immutable` freezes deeply, copies too, and leaves the input alone', () => {
    @Validate({ immutable: true })
    class Frozen extends Data {
      @Field(Artist) artist!: Artist;
      @Field(t.unknown) extra: unknown;
    }
    const extra = { list: [] };
    const made = Frozen.from({ artist: input, extra });
    for (const frozen of [made, made.with({ extra: 1 }), valid(Frozen, { artist: input })]) {
      const { albums, plays, genres } = frozen.artist;
      const changes = [
        () => Object.assign(frozen, { extra: 2 }),
        () => albums.pop(),
        () => albums[0].released.setTime(0),
        () => plays.clear(),
        () => genres.add('x'),
      ];
      for (const change of changes) expect(change).toThrow(TypeError);
    }
    expect(Object.isFrozen(extra.list)).toBe(false);
  });
});

describe('casts', () => {
  class Money {
    constructor(readonly cents: number) {}
  }
  const toCents = vi.fn((text) => new Money(Math.round(Number(text) * 100)));

  class Offer extends Data {
    @Cast(casts.trim()) @Max(4) @Field(String) name!: string;
    @Cast(casts.json()) @Field(Album) album!: Album;
    @Cast(casts.date('d/m/Y')) @Field(Date) until!: Date;
    @Cast(casts.collection(Album)) albums!: Album[];
    @Cast(casts.collection(String, { separator: ',' })) tags!: string[];
    @Regex(/^\d+\.\d\d$/)
    @Cast({ in: toCents, out: (money) => (money.cents / 100).toFixed(2) })
    @Field(Money)
    price!: Money;
    @Cast({ in: (text) => new URL(text) }) @Field(URL, { optional: true }) link?: URL;
  }
  const sent = {
    name: ' a ',
    album: '{"title":"x"}',
    until: '03/04/2025',
    albums: [{ title: 'y' }],
    tags: 'a, b',
    price: '1.50',
    link: 'https://example.com/',
  };

  test('convert in and out', () => {
    const offer = valid(Offer, sent);
    expect(offer).toMatchObject({
      name: 'a',
      album: expect.any(Album),
      until: new Date('2025-04-03'),
      albums: [expect.any(Album)],
      price: new Money(150),
      link: expect.any(URL),
    });
    expect(offer.toPlain()).toEqual({ ...sent, name: 'a', tags: ['a', 'b'] });
    expect(offer.clone().equals(offer)).toBe(true);
  });

  test('run after the rules, which see the input as it was sent', async () => {
    toCents.mockClear();
    await expect(Offer.withValidation({ ...sent, name: ' abcde ', price: '1' })).rejects.toMatchObject({
      issues: [{ rule: 'max' }, { rule: 'regex' }],
    });
    expect(toCents).not.toHaveBeenCalled();
  });

  test('that refuse their input, or give a wrong type, are a 422 at the field', async () => {
    const response = await post(Offer, {
      ...sent,
      name: [],
      album: '{',
      until: '2025-04-03',
      albums: [{}],
      link: 'nowhere',
    });
    expect(Object.keys(response.body.errors)).toEqual(['name', 'album', 'until', 'albums.0.title', 'link']);
    expect(failed(Offer, { ...sent, album: '{"title":"Far too long"}' })).toEqual({ 'album.title': ['max'] });
  });
});

describe('names', () => {
  class Person extends Data {
    @Field(String) firstName!: string;
    @MapName({ input: 'dob', output: 'born' }) @Field(String) birthDate!: string;
    @Field(t.object({ zipCode: String })) homeURLInfo!: { zipCode: string };
  }
  const snake = { first_name: 'a', dob: 'b', home_url_info: { zip_code: 'c' } };
  const written = { first_name: 'a', born: 'b', home_url_info: { zip_code: 'c' } };

  test('can differ for input and output, and errors use the input name', () => {
    @Validate({ naming: 'snake_case' })
    class Snake extends Person {}
    expect(Snake.from(snake).homeURLInfo).toEqual({ zipCode: 'c' });
    expect(Snake.from(snake).toPlain()).toEqual(written);
    expect(Object.keys(failed(Snake, { firstName: 'a', birthDate: 'b', home_url_info: {} }))).toEqual([
      'first_name',
      'dob',
      'home_url_info.zip_code',
    ]);
  });

  test("follow the app's naming, in and out", async () => {
    const app = serve(Person, { before: [typedRequests({ naming: 'snake_case' })] });
    await app.post('/').send(snake).expect(200);
    expect(app.received[0].firstName).toBe('a');
    expect(JSON.parse(JSON.stringify(app.received[0].clone()))).toEqual(written);
  });
});

describe('derived classes', () => {
  class Post extends TypedRequest {
    @Required() @Max(5) @Field(String) title!: string;
    @Field(String, { nullable: true }) note!: string | null;
    @Field(Boolean) pinned!: boolean;
    @MapName('view_count') @Field(t.int) views: Int = 0;
    @Field([String]) tags!: string[];
    static authorize(req) {
      return req.get('x-role') !== 'guest';
    }
  }

  test('a partial class fills in nothing, and keeps the rules', async () => {
    class Patch extends PartialOf(Post) {
      @Field(String) reason!: string;
    }
    for (const from of ['body', 'form'])
      expect({ ...valid(Patch, { reason: 'x' }, { from }) }).toStrictEqual({ reason: 'x' });
    expect({ ...Patch.from({ reason: 'x', note: null, view_count: 1 }) }).toStrictEqual({
      reason: 'x',
      note: null,
      views: 1,
    });
    expect(failed(Patch, { title: 'Far too long', pinned: null })).toEqual({
      title: ['max'],
      pinned: ['boolean'],
      reason: ['required'],
    });
    expect(failed(PartialOf(Album), { title: ' ' })).toEqual({ title: ['required'] });
    await serve(Patch).patch('/').set('x-role', 'guest').send({ reason: 'x' }).expect(403);
  });

  test('PickOf and OmitOf keep types, rules and defaults', () => {
    class Picked extends PickOf(Post, ['title', 'views']) {}
    const Rest = OmitOf(Post, 'title', 'views', 'tags');
    expect(rulesOf(Picked)).toEqual({ title: ['required', 'string', 'max:5'], view_count: ['sometimes', 'integer'] });
    expect({ ...Picked.from({ title: 'a', pinned: true }) }).toStrictEqual({ title: 'a', views: 0 });
    expect({ ...Rest.from({ title: 'a' }) }).toStrictEqual({ note: null, pinned: false });
    expect({ ...PartialOf(Picked).from({}) }).toStrictEqual({});
    expect(() => rulesOf(PickOf(Post, 'slug' as never))).toThrow(/Post\.slug/);
  });
});
