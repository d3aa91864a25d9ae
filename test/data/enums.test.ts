import {
  BackedEnum,
  Data,
  DefinitionError,
  EnumsBy,
  enumOf,
  Field as OwnField,
  t,
  UnitEnum,
  Validate,
} from 'typed-requests';
import { describe, expect, test } from 'vitest';
import { failed } from '../support/check';
import { Field } from '../support/field';

enum Tier {
  Free = 0,
  Pro = 1,
}
enum Pure {
  Up,
  Down,
}
const Sizes = { Small: 's', Large: 'l' } as const;

interface Colored {
  color(): string;
}

class UserStatus extends BackedEnum<string> implements Colored {
  static readonly ACTIVE = new UserStatus('active');
  static readonly BANNED = new UserStatus('banned');
  static readonly DEFAULT = UserStatus.ACTIVE;
  static readonly LIMIT = 3;
  color() {
    return this === UserStatus.ACTIVE ? 'green' : 'red';
  }
}
class Role extends BackedEnum<string> {
  static readonly Active = new Role('active');
  static readonly Admin = new Role('admin');
}
class Level extends BackedEnum<number> {
  static readonly Low = new Level(0);
}
class Suit extends UnitEnum {
  static readonly Hearts = new Suit();
  static readonly Spades = new Suit();
}

describe('enumOf', () => {
  test("has PHP's methods", () => {
    const tiers = enumOf(Tier);
    expect([tiers.cases(), tiers.from(1), tiers.tryFrom(0), tiers.nameOf(Tier.Pro)]).toEqual([
      [0, 1],
      Tier.Pro,
      Tier.Free,
      'Pro',
    ]);
    expect([enumOf(Sizes).cases(), enumOf(Sizes).nameOf('l')]).toEqual([['s', 'l'], 'Large']);
    expect(() => enumOf(Sizes).from('m')).toThrow('s, l');
  });

  test.each(['Pro', '1', 2, 'constructor', null])('%j is no case of a numeric enum', (value) => {
    expect(enumOf(Tier).tryFrom(value)).toBeNull();
  });

  test('keeps a string member that looks like a reverse key', () => {
    enum Mixed {
      One = 1,
      Alias = 'One',
      Minus = -1,
    }
    expect(enumOf(Mixed).cases()).toEqual([1, 'One', -1]);
  });
});

describe('enums with behaviour', () => {
  test('cases are frozen singletons with a name and a value', () => {
    const active = UserStatus.from('active');
    expect(active).toBe(UserStatus.ACTIVE);
    expect(active).toBeInstanceOf(UserStatus);
    expect(Object.isFrozen(active)).toBe(true);
    expect([active.name, active.value, active.color()]).toEqual(['ACTIVE', 'active', 'green']);
    expect(new Map([[UserStatus.DEFAULT, 1]]).get(active)).toBe(1);
    expect(Suit.Spades).not.toHaveProperty('value');
  });

  test('a constant or an alias is no case', () => {
    expect(UserStatus.cases().map(({ name }) => name)).toEqual(['ACTIVE', 'BANNED']);
  });

  test('from throws and tryFrom gives null', () => {
    expect(() => UserStatus.from('ACTIVE')).toThrow(/UserStatus.*active, banned/);
    expect([Level.tryFrom(0), Level.tryFrom('0'), Suit.tryFrom('Hearts'), Role.tryFrom(UserStatus.ACTIVE)]).toEqual([
      Level.Low,
      null,
      Suit.Hearts,
      null,
    ]);
  });

  test('JSON has the value, or the name of a pure case', () => {
    expect(JSON.stringify([UserStatus.BANNED, Level.Low, Suit.Spades])).toBe('["banned",0,"Spades"]');
  });

  test.each([
    ['a', 'a'],
    ['a', 1],
    [1, 1.5],
  ])('the values %j and %j are an error', (first, second) => {
    const define = () =>
      class Bad extends BackedEnum {
        static readonly First = new Bad(first);
        static readonly Second = new Bad(second);
      };
    expect(define).toThrow(DefinitionError);
  });
});

describe('as fields', () => {
  class Currency {
    static readonly all = [new Currency('EUR')];
    constructor(readonly value: string) {}
    static cases() {
      return Currency.all;
    }
    static tryFrom(code: string) {
      return Currency.all.find(({ value }) => value === code.toUpperCase()) ?? null;
    }
  }

  class Player extends Data {
    @Field(UserStatus) status!: UserStatus;
    @Field(Suit) suit!: Suit;
    @Field(Tier) tier!: Tier;
    @Field(t.enum(Pure, { by: 'name' })) pure!: Pure;
    @Field(Sizes) size!: (typeof Sizes)[keyof typeof Sizes];
    @Field(Currency) currency!: Currency;
  }
  const input = { status: 'active', suit: 'Spades', tier: 1, pure: 'Down', size: 'l', currency: 'EUR' };

  test('backed enums travel by value and pure ones by name', () => {
    const player = Player.from({ ...input, currency: 'eur' });
    expect({ ...player }).toEqual({
      status: UserStatus.ACTIVE,
      suit: Suit.Spades,
      tier: Tier.Pro,
      pure: Pure.Down,
      size: 'l',
      currency: Currency.all[0],
    });
    expect(player.toPlain()).toEqual(input);
    expect(
      Object.keys(failed(Player, { status: 'ACTIVE', suit: 0, tier: 'Pro', pure: 1, size: 'Large', currency: 5 })),
    ).toEqual(Object.keys(input));
  });

  test('`by` overrides how a case comes in', () => {
    class ByName extends Data {
      @OwnField(t.enum(UserStatus, { by: 'name' })) status!: UserStatus;
    }
    expect(ByName.from({ status: 'BANNED' }).toPlain()).toEqual({ status: 'banned' });
    expect(failed(ByName, { status: 'banned' })).toEqual({ status: ['enum'] });
    expect(ByName.from({ status: 'banned' }).status).toBe(UserStatus.BANNED);
  });

  test('in a union the first match wins, and text takes the rest', () => {
    class Unions extends Data {
      @Field(t.union(UserStatus, Role)) first!: UserStatus | Role;
      @Field([t.union(Role, UserStatus)]) second!: (Role | UserStatus)[];
      @Field(t.union(UserStatus, String)) open!: UserStatus | string;
    }
    const data = Unions.from({ first: 'active', second: ['active', 'banned'], open: 'active' });
    expect(data.first).toBe(UserStatus.ACTIVE);
    expect(data.second[0]).toBe(Role.Active);
    expect(data.second[1]).toBe(UserStatus.BANNED);
    expect(data.open).toBe(UserStatus.ACTIVE);
    expect(Unions.from({ first: 'admin', second: [], open: 'other' })).toMatchObject({
      first: Role.Admin,
      open: 'other',
    });
  });

  test('output is by name per call, per class and per field', () => {
    @Validate({ enums: 'name' })
    class Named extends Data {
      @Field([UserStatus]) all!: UserStatus[];
      @EnumsBy('value') @Field(Tier) tier!: Tier;
    }
    expect(Player.from(input).toPlain({ enums: 'name' })).toMatchObject({
      status: 'ACTIVE',
      tier: 'Pro',
      suit: 'Spades',
    });
    expect(JSON.stringify(Named.from({ all: ['active'], tier: 1 }))).toBe('{"all":["ACTIVE"],"tier":1}');
  });
});
