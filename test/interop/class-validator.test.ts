import 'typed-requests';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import {
  Allow,
  ArrayMinSize,
  Equals,
  getMetadataStorage,
  IsBoolean,
  IsDate,
  IsEmail,
  IsIn,
  IsInt,
  IsNotEmpty,
  IsOptional,
  IsString,
  Min,
  MinLength,
  registerDecorator,
  useContainer,
  Validate,
  ValidateIf,
  ValidateNested,
  ValidatorConstraint,
} from 'class-validator';
import { Data, Field, Max, Rule, toPlain, validateBody } from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { classWith, failed, failedAsync, messages, valid } from '../support/check';

class Address {
  @IsString() city!: string;
}

test('keeps default and custom messages', () => {
  class User {
    @IsString() name!: string;
    @IsEmail() mail!: string;
    @MinLength(3, { message: '$property of $target: $value is under $constraint1' }) nick!: string;
    @IsString() @IsNotEmpty({ message: 'Say something' }) bio!: string;
    @Min(1, { message: ({ object }: any) => `${object.nick} is too young` }) age!: number;
  }
  expect(messages(User, { name: 4, mail: 4, nick: 'ab', age: 0 })).toEqual({
    name: ['name must be a string'],
    mail: ['mail must be an email'],
    nick: ['nick of User: ab is under 3'],
    bio: ['Say something'],
    age: ['ab is too young'],
  });
});

test('mixes with our decorators in the order written', () => {
  class Form {
    @Max(1) @IsEmail() @Rule('alpha') @MinLength(5) a!: string;
  }
  expect(failed(Form, { a: 'a1' })).toEqual({ a: ['max', 'isEmail', 'alpha', 'minLength'] });
});

test('leaves "" to its own decorators, in JSON and in text', () => {
  for (const from of ['body', 'query']) {
    expect(valid(classWith({ a: IsString() }), { a: '' }, { from }).a).toBe('');
    expect(failed(classWith({ a: [IsOptional(), IsEmail()] }), { a: '' }, { from })).toEqual({ a: ['isEmail'] });
  }
  expect(valid(classWith({ a: [IsOptional(), IsInt()] }), { a: '' }, { from: 'query' })).not.toHaveProperty('a');
});

test('@IsOptional allows absence and null, and @Allow anything', () => {
  const Class = classWith({ a: [IsOptional(), IsInt()], b: Allow() });
  expect({ ...valid(Class, {}) }).toStrictEqual({});
  expect({ ...valid(Class, { a: null, b: [1] }) }).toStrictEqual({ a: null, b: [1] });
});

test('an absent boolean still faces its constraints', () => {
  expect(failed(classWith({ terms: [IsBoolean(), Equals(true)] }), {})).toEqual({ terms: ['equals'] });
  expect(failed(classWith({ a: IsIn(['x']) }), {})).toEqual({ a: ['required'] });
});

describe('@ValidateIf', () => {
  class Order {
    @ValidateIf((order) => !order.pickup) @ValidateNested() @Type(() => Address) address?: Address;
    @ValidateIf((_, value) => value !== null) @MinLength(3) note!: string | null;
    @Type(() => Boolean) pickup!: boolean;
  }

  test('sees converted fields that are declared later', () => {
    expect(failed(Order, { pickup: 'false', note: null })).toEqual({ address: ['required'] });
    expect({ ...valid(Order, { pickup: 'true', note: null, address: {} }) }).toStrictEqual({
      pickup: true,
      note: null,
    });
  });

  test('keeps a well-typed value that it does not check', () => {
    expect(valid(Order, { pickup: true, note: 'abc', address: { city: '' } }).address).toBeInstanceOf(Address);
  });

  test('drops a null that the stated type cannot hold', () => {
    expect(valid(classWith({ a: [ValidateIf(() => false), Field(String)] }), { a: null })).not.toHaveProperty('a');
  });

  test('that throws on missing input counts as true', () => {
    expect(failed(classWith({ a: [ValidateIf((o) => o.missing.deep), IsString()] }), {})).toEqual({ a: ['required'] });
  });

  test('as an option applies to one constraint', () => {
    const Class = classWith({ strict: IsBoolean(), a: MinLength(3, { validateIf: (o) => o.strict }) });
    expect(failed(Class, { strict: true, a: 'x' })).toEqual({ a: ['minLength'] });
    expect(failed(Class, { strict: false, a: 'x' })).toEqual({});
    expect(failed(Class, { strict: false })).toEqual({});
  });
});

test('`groups` choose the constraints, and a field outside them keeps its type', () => {
  class User {
    @IsEmail({}, { groups: ['create'] }) mail!: string;
    @IsInt({ groups: ['update'] }) id!: number;
    @MinLength(2, { always: true }) name!: string;
  }
  expect(Object.keys(failed(User, {}))).toEqual(['mail', 'id', 'name']);
  expect(Object.keys(failed(User, {}, { groups: ['create'] }))).toEqual(['mail', 'name']);
  expect(Object.keys(failed(User, {}, { strictGroups: true }))).toEqual(['name']);
  expect({ ...valid(User, { id: 1, name: 'ab', mail: { $ne: 1 } }, { groups: ['update'] }) }).toEqual({
    id: 1,
    name: 'ab',
  });
});

describe('custom constraints', () => {
  const Match = (other) => (object, propertyName) =>
    registerDecorator({
      name: 'match',
      target: object.constructor,
      propertyName,
      constraints: [other],
      validator: {
        validate: (value, args: any) => value === args.object[args.constraints[0]],
        defaultMessage: () => '$property must match $constraint1',
      },
    });

  test('see the whole object, and are asked about an absent value', () => {
    const Class = classWith({ again: Match('password'), password: IsString() });
    expect(failed(Class, { again: 'a', password: 'a' })).toEqual({});
    expect(messages(Class, { password: 'a' })).toEqual({ again: ['again must match password'] });
  });

  test('come from the container', async () => {
    @ValidatorConstraint({ name: 'free' })
    class Free {
      constructor(readonly taken: string[] = []) {}
      async validate(value) {
        return !this.taken.includes(value);
      }
    }
    useContainer({ get: (type) => (type === Free ? new Free(['root']) : undefined) }, { fallback: true });
    expect(await failedAsync(classWith({ name: Validate(Free) }), { name: 'root' })).toEqual({ name: ['free'] });
    useContainer(undefined as never);
  });

  test("that borrow a built-in's name imply no type", () => {
    const isDate = (object, propertyName) =>
      registerDecorator({
        name: 'isDate',
        target: object.constructor,
        propertyName,
        validator: { validate: (value) => value === 'today' },
      });
    expect(valid(classWith({ a: isDate }), { a: 'today' }).a).toBe('today');
  });

  test('that were never registered are a DefinitionError', () => {
    expect(() => validateBody(classWith({ a: Validate(class Forgotten {}) }))).toThrow(
      /Forgotten.*@ValidatorConstraint/,
    );
  });
});

test('a getter is checked, and cannot be set', () => {
  class Range {
    @IsInt() from!: number;
    @IsInt() to!: number;
    @Min(0) get span() {
      return this.to - this.from;
    }
  }
  expect(failed(Range, { from: 2, to: 1, span: 5 })).toEqual({ span: ['min'] });
  expect(valid(Range, { from: 1, to: 3, span: 9 }).span).toBe(2);
});

describe('@Type', () => {
  test('converts text in JSON, strictly', () => {
    const Class = classWith({
      n: [Type(() => Number), IsInt()],
      b: Type(() => Boolean),
      d: [Type(() => Date), IsDate()],
      ids: [Type(() => Number), IsInt({ each: true })],
    });
    expect({ ...valid(Class, { n: '5', b: 'false', d: '2024-01-01', ids: ['1'] }) }).toEqual({
      n: 5,
      b: false,
      d: new Date('2024-01-01'),
      ids: [1],
    });
    expect(Object.keys(failed(Class, { n: '0x1f', b: 'banana', d: 'room 12', ids: [''] })).sort()).toEqual([
      'b',
      'd',
      'ids.0',
      'n',
    ]);
  });

  test.each([
    ['each', ValidateNested({ each: true })],
    ['an array decorator', ArrayMinSize(1)],
    ['design:type', Reflect.metadata('design:type', Array)],
  ])('is a list where %s says so', (_, decorator) => {
    const Class = classWith({ a: [Type(() => Address), decorator] });
    expect(valid(Class, { a: [{ city: 'x' }] }).a[0]).toBeInstanceOf(Address);
    expect(Object.keys(failed(Class, { a: { city: 'x' } }))).toEqual(['a']);
  });

  test.each([false, true])('has discriminators (keep: %s)', (keepDiscriminatorProperty) => {
    class Photo {}
    class Portrait extends Photo {
      @IsString() person!: string;
    }
    class Landscape extends Photo {
      @IsBoolean() wide!: boolean;
    }
    const subTypes = [
      { value: Portrait, name: 'portrait' },
      { value: Landscape, name: 'landscape' },
    ];
    const Album = classWith({
      photos: [
        ValidateNested({ each: true }),
        Type(() => Photo, { discriminator: { property: '__type', subTypes }, keepDiscriminatorProperty }),
      ],
    });
    const input = { photos: [{ __type: 'landscape', wide: true }] };
    const album = valid(Album, input, { unknownKeys: 'reject' });
    expect(album.photos[0]).toBeInstanceOf(Landscape);
    expect('__type' in album.photos[0]).toBe(keepDiscriminatorProperty);
    expect(toPlain(album)).toEqual(input);
    expect(failed(Album, { photos: [{ __type: 'portrait' }, { __type: 'x' }] })).toEqual({
      'photos.0.person': ['required'],
      'photos.1.__type': ['in'],
    });
  });

  test('that depends on the input is a DefinitionError', () => {
    expect(() =>
      validateBody(classWith({ a: Type((options: any) => (options.object.kind ? Address : String)) })),
    ).toThrow(/discriminator/);
  });
});

describe('@Transform', () => {
  test('runs after @Type and before the constraints, on a copy', () => {
    const Class = classWith({
      n: [Type(() => Number), Transform(({ value }) => value + 1), Min(6)],
      tags: [Transform(({ value }) => value.sort()), IsString({ each: true })],
      csv: [Transform(({ value }) => value.split(',')), IsString({ each: true })],
    });
    const input = { n: '5', tags: ['b', 'a'], csv: 'x,y' };
    expect({ ...valid(Class, input) }).toEqual({ n: 6, tags: ['a', 'b'], csv: ['x', 'y'] });
    expect(input.tags).toEqual(['b', 'a']);
  });

  test('runs on an absent key only where it is exposed', () => {
    const fromName = () => Transform(({ obj }) => obj.name);
    const Class = classWith({
      exposed: [Expose(), fromName(), IsString()],
      plain: [IsOptional(), fromName(), IsString()],
    });
    expect({ ...valid(Class, { name: 'x' }) }).toEqual({ exposed: 'x' });
  });

  test('cannot hand on a wrong type', () => {
    expect(failed(classWith({ a: [Transform(({ value }) => Number(value)), IsInt()] }), { a: 'x' })).toEqual({
      a: ['isInt'],
    });
    expect(failed(classWith({ a: [Transform(({ value }) => JSON.parse(value)), IsString()] }), { a: '{' })).toEqual({
      a: ['cast'],
    });
  });
});

test('@Exclude and @Expose work in both directions', () => {
  class User extends Data {
    @Exclude() isAdmin = false;
    @Exclude({ toPlainOnly: true }) @Field(String) password!: string;
    @Exclude({ toClassOnly: true }) id = 7;
    @Expose({ name: 'first_name' })
    @Transform(({ value }) => value.toUpperCase(), { toPlainOnly: true })
    @Field(String)
    first!: string;
    @Expose({ groups: ['staff'] }) @Field(String, { optional: true }) note?: string;
    @Expose() get greeting() {
      return `Hi ${this.first}`;
    }
  }
  const input = { isAdmin: true, password: 'p', id: 1, first_name: 'ann', note: 'n' };
  expect({ ...User.from(input) }).toEqual({ isAdmin: false, password: 'p', id: 7, first: 'ann' });
  expect(User.from(input).toPlain()).toEqual({ first_name: 'ANN', id: 7, greeting: 'Hi ann' });
  const staff = { groups: ['staff'] };
  expect(User.from(input, staff).toPlain(staff)).toHaveProperty('note', 'n');
  expect(User.from(input, staff).clone().toPlain()).not.toHaveProperty('note');
});

test('@Exclude on a class leaves only the exposed properties', () => {
  @Exclude()
  class User {
    @Expose() @IsString() name!: string;
    @IsOptional() @IsBoolean() isAdmin?: boolean;
    internal = 1;
  }
  expect(valid(User, { name: 'x', isAdmin: true, internal: 2 })).toMatchObject({
    name: 'x',
    isAdmin: undefined,
    internal: 1,
  });
});

test("reads records that were copied from another class, as NestJS's mapped types do", () => {
  class Copy {}
  const store = getMetadataStorage();
  for (const record of store.getTargetValidationMetadatas(Address, '', false, false))
    store.addValidationMetadata({ ...record, target: Copy });
  expect(failed(Copy, { city: 1 })).toEqual({ city: ['isString'] });
});
