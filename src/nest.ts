export type { TypedRequestPipeOptions } from './nest/pipe-options.js';
export { TypedRequestPipe } from './nest/typed-request-pipe.js';
