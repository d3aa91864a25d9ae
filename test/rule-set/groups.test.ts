import { IsEmail } from 'class-validator';
import { Rule } from 'typed-requests';
import { expect, test } from 'vitest';
import { classWith, failed } from '../support/check';

test("groups that switch a field's constraints off leave our rules on", () => {
  const Class = classWith({ mail: [Rule('max:5'), IsEmail({}, { groups: ['create'] })] });
  expect(failed(Class, { mail: 'too long' }, { groups: ['update'] })).toEqual({ mail: ['max'] });
  expect(failed(Class, {}, { groups: ['update'] })).toEqual({});
});
