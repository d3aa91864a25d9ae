import { safeParseSync } from 'typed-requests';
import type { Contender } from '../workloads.js';
import { Order, Search, SignUp } from './dtos.js';
import { FROM_QUERY, read } from './typed-requests.js';

export const contender: Contender = {
  signUp: (input) => read(safeParseSync(SignUp, input)),
  order: (input) => read(safeParseSync(Order, input)),
  search: (input) => read(safeParseSync(Search, input, FROM_QUERY)),
};
