// Reason: skipping a constructor that only defines fields is several times as fast. The transform says when that is so,
// and a class without it has only its text.
// Safe side: at any hint of logic, the constructor runs.

const HINT = /\bconstructor\s*\(|#|\baccessor\s|__runInitializers/;

export const mayHaveLogic = (layer: object): boolean => !/^class\b/.test(String(layer)) || HINT.test(String(layer));
