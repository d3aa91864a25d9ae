import { Data, Hidden, Max } from 'typed-requests';
import { expect, test } from 'vitest';
import { failed } from '../support/check';

class Address extends Data {
  @Max(5) zip!: string;
  @Max(1) city!: string;
  @Hidden() code?: string;
}
const labelOf = (address: Address) => ({ ...address, city: String(address.city) });

test('the type of a spread object keeps the rules of the properties that were not replaced', () => {
  class Parcel extends Data {
    label!: ReturnType<typeof labelOf>;
  }
  expect(failed(Parcel, { label: { zip: '123456', city: 'Oslo' } })).toEqual({ 'label.zip': ['max'] });
  expect(Parcel.from({ label: { zip: '1', city: 'Oslo', code: 'x' } }).toPlain()).toEqual({
    label: { zip: '1', city: 'Oslo' },
  });
});
