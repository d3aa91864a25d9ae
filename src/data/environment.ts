import type { Options } from '../model/options.js';

/** `process.env` holds only text, and is no plain object. */
export const isEnvironment = (input: unknown): input is object =>
  input !== undefined && input === globalThis.process?.env;

export const asText = (options: Options | undefined): Options => ({ ...options, from: options?.from ?? 'query' });
