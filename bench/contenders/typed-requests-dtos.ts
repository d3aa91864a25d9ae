import { safeParseSync } from 'typed-requests';
import type { Contender } from '../workloads.js';
import { Order, otherDto, Search, SignUp } from './dtos.js';
import { FROM_QUERY, read } from './typed-requests.js';

export const contender: Contender = {
  signUp: (input) => read(safeParseSync(SignUp, input)),
  order: (input) => read(safeParseSync(Order, input)),
  other(fields) {
    const Other = otherDto(fields);
    return (input) => read(safeParseSync(Other, input));
  },
  search: (input) => read(safeParseSync(Search, input, FROM_QUERY)),
};
