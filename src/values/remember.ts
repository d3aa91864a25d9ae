/** A function that works its result out once for each object, and keeps neither alive. */
export function remembering<Key extends object, Result>(make: (key: Key) => Result): (key: Key) => Result {
  const known = new WeakMap<Key, Result>();
  return (key) => {
    let result = known.get(key);
    if (result === undefined && !known.has(key)) {
      result = make(key);
      known.set(key, result);
    }
    return result as Result;
  };
}
