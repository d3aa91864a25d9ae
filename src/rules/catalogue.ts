// Loading a family also makes its rules known to the string syntax.
export { AnyOf } from './any-of.js';
export { Can, CurrentPassword, Password } from './application.js';
export * from './arrays.js';
export * from './booleans.js';
export { Confirmed, Different, Enum, In, NotIn, Same } from './comparisons.js';
export { Exists, Unique } from './database.js';
export { After, AfterOrEqual, Before, BeforeOrEqual, DateEquals, DateFormat, DateType } from './dates.js';
export * from './encoding.js';
export { Dimensions, Extensions, FileType, Image, Mimes, Mimetypes } from './files.js';
export * from './flow.js';
export * from './formats.js';
export * from './numbers.js';
export * from './presence.js';
export * from './sizes.js';
export * from './strings.js';
export * from './timezone.js';
