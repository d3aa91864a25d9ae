// typia needs TypeScript 5 and ts-patch, so ../typia.ts compiles this in a folder of its own.
import typia, { type IValidation, type tags } from 'typia';

type Text<Min extends number, Max extends number> = string & tags.MinLength<Min> & tags.MaxLength<Max>;
type Integer<Min extends number, Max extends number> = number &
  tags.Type<'int32'> &
  tags.Minimum<Min> &
  tags.Maximum<Max>;
type Amount = number & tags.Minimum<0>;

interface SignUp {
  name: Text<2, 50>;
  email: string & tags.Format<'email'>;
  password: Text<8, 100>;
  age: Integer<18, 120>;
  newsletter: boolean;
  referral?: string & tags.MaxLength<20>;
}

interface Order {
  reference: Text<3, 40>;
  status: 'new' | 'paid' | 'sent';
  total: Amount;
  gift: boolean;
  note?: string & tags.MaxLength<200>;
  lines: { sku: Text<3, 20>; quantity: Integer<1, 999>; price: Amount }[];
}

const read = (result: IValidation<object>): object =>
  result.success ? result.data : result.errors.map(({ path, expected }) => `${path} must be ${expected}`);

const copying = { signUp: typia.misc.createValidateClone<SignUp>(), order: typia.misc.createValidateClone<Order>() };
const checking = { signUp: typia.createValidate<SignUp>(), order: typia.createValidate<Order>() };

export const withCopy = {
  signUp: (input: unknown) => read(copying.signUp(input)),
  order: (input: unknown) => read(copying.order(input)),
};
export const withoutCopy = {
  signUp: (input: unknown) => read(checking.signUp(input)),
  order: (input: unknown) => read(checking.order(input)),
};
