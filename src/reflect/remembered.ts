export function remembered<Key, Value>(known: Map<Key, Value>, key: Key, ask: () => Value): Value {
  if (!known.has(key)) known.set(key, ask());
  return known.get(key) as Value;
}
