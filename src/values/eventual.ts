import { isThenable } from './objects.js';

/** A promise only where something async had to run. */
export type Eventual<T> = T | Promise<T>;

export function andThen<T, U>(value: T | PromiseLike<T>, next: (value: T) => Eventual<U>): Eventual<U> {
  return isThenable(value) ? Promise.resolve(value as PromiseLike<T>).then(next) : next(value);
}
