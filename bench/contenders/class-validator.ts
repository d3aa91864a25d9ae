import { plainToInstance } from 'class-transformer';
import { type ValidationError, validateSync } from 'class-validator';
import type { Check, Contender } from '../workloads.js';
import { Order, otherDto, Search, SignUp } from './dtos.js';

const messagesOf = ({ constraints = {}, children = [] }: ValidationError): string[] => [
  ...Object.values(constraints),
  ...children.flatMap(messagesOf),
];

const check =
  (target: new () => object): Check =>
  (input) => {
    const instance = plainToInstance(target, input as object);
    const errors = validateSync(instance, { whitelist: true });
    return errors.length === 0 ? instance : errors.flatMap(messagesOf);
  };

export const contender: Contender = {
  signUp: check(SignUp),
  order: check(Order),
  search: check(Search),
  other: (fields) => check(otherDto(fields)),
};
