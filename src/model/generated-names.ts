// Built apps hold these names, so they never change.

/** The static method that the transform adds to a class. */
export const TYPES_METHOD = '~types';

/** The global where transformed files leave the classes that other files cannot import. */
export const CLASS_REGISTRY = '~typed-requests';
