import * as catalogue from './catalogue.js';
import { enumCase } from './enum.js';
import { instance } from './instance.js';
import type { Measure, ScalarKind } from './kind.js';
import { literal } from './literal.js';
import { never } from './never.js';

const { string, number, int, ...others } = catalogue;

/** In the order in which messages list them. */
export const KINDS = { string, number, int, literal, enum: enumCase, ...others, instance, never };

type Kinds = typeof KINDS;

/** A type of any scalar kind. */
export type ScalarType = {
  [Name in keyof Kinds]: { readonly kind: Name } & Parameters<Kinds[Name]['has']>[1];
}[keyof Kinds];

/** Undefined for a structure, a union and `unknown`. */
export const scalarKind = (name: string): ScalarKind | undefined => (KINDS as Record<string, ScalarKind>)[name];

const MEASURED = (Object.values(catalogue) as ScalarKind[]).filter(({ measure }) => measure);

/** The size of a value, by the kind that it is of. */
export const measureScalar = (value: unknown): Measure | undefined =>
  MEASURED.find((kind) => kind.has(value, {}))?.measure?.(value);
