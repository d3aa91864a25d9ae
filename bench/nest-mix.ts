import { Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';

// 30 DTOs of 3 to 10 fields, of the kinds that Nest applications have. Every fifth is a query with paging.

interface Kind {
  readonly decorators: () => PropertyDecorator[];
  readonly sample: (n: number) => unknown;
}

class Address {
  @cv.IsString() @cv.IsNotEmpty() city!: string;
  @cv.IsOptional() @cv.IsString() zip?: string;
}

enum Role {
  Admin = 'admin',
  Member = 'member',
}

const kind = (decorators: Kind['decorators'], sample: Kind['sample']): Kind => ({ decorators, sample });
const sometimes =
  (value: unknown) =>
  (n: number): unknown =>
    n % 2 ? value : undefined;

const TEXT = kind(
  () => [cv.IsString(), cv.IsNotEmpty(), cv.MaxLength(100)],
  (n) => `Name ${n}`,
);
const NOTE = kind(() => [cv.IsOptional(), cv.IsString()], sometimes('A note'));
const ROLE = kind(() => [cv.IsOptional(), cv.IsEnum(Role)], sometimes('admin'));

const IN_BODY: readonly Kind[] = [
  TEXT,
  NOTE,
  kind(
    () => [Transform(({ value }) => value?.trim().toLowerCase()), cv.IsEmail()],
    (n) => `Member${n}@example.com`,
  ),
  ROLE,
  kind(
    () => [cv.IsInt(), cv.Min(0)],
    (n) => n,
  ),
  kind(
    () => [cv.ValidateNested(), Type(() => Address)],
    () => ({ city: 'Oslo' }),
  ),
  kind(() => [cv.IsOptional(), cv.IsBoolean()], sometimes(true)),
  kind(() => [cv.ValidateIf((dto) => dto.first === 'Name 1'), cv.IsString()], sometimes('A reason')),
  kind(
    () => [cv.IsUUID()],
    () => '3b241101-e2bb-4255-8caf-4136c566a962',
  ),
  kind(
    () => [cv.IsArray(), cv.IsString({ each: true })],
    () => ['a', 'b'],
  ),
  kind(() => [cv.IsOptional(), Type(() => Date), cv.IsDate()], sometimes('2026-01-02T03:04:05.000Z')),
  kind(
    () => [cv.IsArray(), cv.ValidateNested({ each: true }), Type(() => Address)],
    () => [{ city: 'Oslo' }, { city: 'Rome', zip: '1' }],
  ),
];

const COUNT = kind(
  () => [cv.IsOptional(), Type(() => Number), cv.IsInt(), cv.Min(1), cv.Max(100)],
  (n) => `${n + 1}`,
);
const FLAG = kind(
  () => [cv.IsOptional(), Transform(({ value }) => value === 'true'), cv.IsBoolean()],
  sometimes('true'),
);
const IN_QUERY: readonly Kind[] = [COUNT, COUNT, NOTE, ROLE, FLAG];

export const DTOS = Array.from({ length: 30 }, (_, id) => {
  const type = id % 5 === 4 ? ('query' as const) : ('body' as const);
  const others = Array.from({ length: 2 + (id % 8) }, (_, index) => IN_BODY[(id + index * 5) % IN_BODY.length]);
  const kinds = type === 'query' ? IN_QUERY : [TEXT, ...others];
  const nameAt = (index: number): string => (index === 0 ? 'first' : `field${id}_${index}`);
  class Dto {}
  for (const [index, { decorators }] of kinds.entries())
    for (const decorate of decorators()) decorate(Dto.prototype, nameAt(index));
  const inputs = Array.from({ length: 64 }, (_, n) =>
    JSON.parse(JSON.stringify(Object.fromEntries(kinds.map(({ sample }, index) => [nameAt(index), sample(n)])))),
  );
  return { metadata: { type, metatype: Dto }, inputs };
});
