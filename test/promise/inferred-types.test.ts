import { expect, test } from 'vitest';
import { linkedProject, REGISTER } from '../support/projects';

const SOURCE = `
import { Data, Email, type Int, Rules, safeParseSync, Sometimes, Validate, validateBody } from 'typed-requests';

enum Role { Admin = 'ADMIN', Guest = 'guestUser' }

@Validate({ naming: 'snake_case' })
class Plan extends Data {
  seats!: Partial<Record<Role, Int>>;
  allSeats?: Record<Role, Int>;
  byCode?: Partial<Record<'enGB' | 'US', { unitPrice: Int }>>;
}

class ById extends Data { id?: Int; }
class ByMail extends Data { @Email() mail?: string; }
class Search extends Data {
  where?: ById | ByMail;
  v?: { id: Int } | { id: Int; coupon: string };
}

class Profile extends Data {
  @Sometimes() nick!: string;
  @Sometimes() bio?: string;
  @Sometimes() size: Int = 3;
}

@Rules({ city: 'sometimes' })
class Address extends Data { city!: string; }

const warnings: string[] = [];
process.emitWarning = (warning) => void warnings.push(String(warning));
for (const Class of [Plan, Search, Profile, Address]) validateBody(Class);

const answer = (Class: new () => object, input: object) => {
  const result = safeParseSync(Class, input);
  return result.success ? { ...result.data } : Object.keys(result.error.errors);
};
console.log(JSON.stringify({
  seats: answer(Plan, { seats: { ADMIN: 1 } }),
  allSeats: answer(Plan, { seats: {}, all_seats: { ADMIN: 1, guestUser: 2 } }),
  byCode: answer(Plan, { seats: {}, by_code: { enGB: { unit_price: 1 } } }),
  badSeats: answer(Plan, { seats: { guestUser: 'x' } }),
  where: answer(Search, { where: { mail: 'nope' } }),
  coupon: answer(Search, { v: { id: 1, coupon: 5 } }),
  warnings,
}));
`;

let answers: any;
const run = () => (answers ??= JSON.parse(linkedProject({ 'main.ts': SOURCE }).must('node', ...REGISTER, 'main.ts')));

test("a record's keys are data, which `naming` leaves alone", () => {
  expect(run()).toMatchObject({
    seats: { seats: { ADMIN: 1 } },
    allSeats: { allSeats: { ADMIN: 1, guestUser: 2 } },
    byCode: { byCode: { enGB: { unitPrice: 1 } } },
    badSeats: ['seats.guestUser'],
  });
});

test('the sent keys choose among the members of a written union', () => {
  expect(run()).toMatchObject({ where: ['where.mail'], coupon: ['v.coupon'] });
});

test('`sometimes` on a property that is not optional is a warning', () => {
  expect(run().warnings).toEqual([
    expect.stringMatching(/Profile\.nick.*optional/s),
    expect.stringMatching(/Address\.city.*optional/s),
  ]);
});
