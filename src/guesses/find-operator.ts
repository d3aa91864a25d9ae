// Reason: TypeORM calls a transformer with the pattern of `Like` just as it does with a value to store. Only the caller differs.
// Safe side: where the stack does not show it, the text counts as a value to store, and is refused.

export const isCalledByFindOperator = (): boolean => /\.transformValue\b/.test(String(new Error().stack));
