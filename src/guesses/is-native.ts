// Reason: some apps replace `Date`'s methods to write dates their own way, perhaps before this package is loaded.
// Safe side: a method that may not be the engine's own is called, and not imitated.

export const isNative = (method: unknown): boolean => String(method).includes('[native code]');
