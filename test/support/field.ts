import { Field as RealField } from 'typed-requests';

/** Does nothing in the run where the transform gives the types. */
export const Field: any = process.env.TYPES === 'inferred' ? () => () => {} : RealField;
