import type { Request } from 'express';
import { isList } from '../model/field-type.js';
import type { InputSource } from '../model/options.js';
import type { ShapeField } from '../rule-set/rule-set.js';
import { getOwn } from '../wire/objects.js';
import { readBody } from './read-body.js';
import { readQuery } from './read-query.js';
import { sentPart } from './request-state.js';

/** Node joins a repeated header with commas, which is also how a header writes a list. */
function readHeader(req: Request, { inputName, node }: ShapeField): unknown {
  const value = getOwn(req.headers, inputName.toLowerCase());
  return typeof value === 'string' && isList(node.type.kind) ? value.split(',').map((item) => item.trim()) : value;
}

export function readInput(req: Request, from: InputSource, fields: readonly ShapeField[]): unknown {
  if (from === 'query') return readQuery(req);
  if (from === 'params') return sentPart(req, 'params');
  if (from !== 'headers') return readBody(req);
  // Every request has headers that no class declares, so they are never unknown keys.
  return Object.fromEntries(
    fields.map((field) => [field.inputName, field.model.source ? undefined : readHeader(req, field)]),
  );
}

/** Reads a field that `@FromParam` or one of its siblings fills. */
export function readSource(req: Request, field: ShapeField): unknown {
  const { source } = field.model;
  if (source?.from === 'request') return source.read(req);
  if (source?.from === 'headers') return readHeader(req, field);
  return getOwn(source?.from === 'query' ? readQuery(req) : sentPart(req, 'params'), field.inputName);
}
