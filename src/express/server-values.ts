import type { Request } from 'express';
import { RequestError } from '../errors/request-error.js';
import type { PropertyTraits } from '../model/declarations.js';
import { unlessReply } from '../model/reply.js';
import { needsServerValue } from '../rule-set/loads.js';
import type { ShapeField } from '../rule-set/rule-set.js';
import { andThen, type Eventual } from '../values/eventual.js';
import { STATUS_TITLES } from './response/status-titles.js';

/** By the decorator, as one property can be a field of several shapes. */
export type ServerValues = Map<PropertyTraits['source'], unknown>;

function nothingFor(label: string, status: number | undefined): Error {
  if (status === undefined)
    return new Error(
      `${label}: @FromServer gave nothing. Make the field optional, or name a status: { missing: 401 }.`,
    );
  const message = status === 401 ? 'You must sign in first.' : `${STATUS_TITLES[status] ?? 'The request is refused'}.`;
  return new RequestError(status, message);
}

/** Asks for each in turn, so that one that is missing spares the rest. */
export function readServerValues(
  fields: readonly ShapeField[],
  req: Request,
  values: ServerValues = new Map(),
): Eventual<ServerValues> {
  const [field, ...rest] = fields;
  const source = field?.model.source;
  if (field === undefined || source?.from !== 'server') return values;
  return andThen(values.has(source) ? values.get(source) : source.read(req), (given) => {
    const value = unlessReply(given) ?? undefined;
    if (value === undefined && needsServerValue(field)) throw nothingFor(field.label, source.missing);
    return readServerValues(rest, req, values.set(source, value));
  });
}
