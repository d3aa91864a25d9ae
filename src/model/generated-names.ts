// Built apps hold these names, so they never change.

/** The static method that the transform adds to a class. */
export const TYPES_METHOD = '~types';

/** The static method of a class whose types were not read. It lists the properties that leave no trace, with their places. */
export const UNREAD_METHOD = '~unread';

/** The global where transformed files leave the classes that other files cannot import. */
export const CLASS_REGISTRY = '~typed-requests';
