import type { Options } from '../model/options.js';

const ENVIRONMENT: unknown = globalThis.process?.env ?? {};

/** `process.env` holds only text, and is no plain object. */
export const isEnvironment = (input: unknown): input is object => input === ENVIRONMENT;

export const asText = (options: Options | undefined): Options => ({ ...options, from: options?.from ?? 'query' });
