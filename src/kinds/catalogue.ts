// Each kind here is a value of `t`, under the same name.
export { bigint } from './bigint.js';
export { boolean } from './boolean.js';
export { date } from './date.js';
export { day } from './day.js';
export { file } from './file.js';
export { int } from './int.js';
export { number } from './number.js';
export { string } from './string.js';
