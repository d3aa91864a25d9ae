import type { Request } from 'express';
import { nestedInQuery } from '../../engine/read/dotted-keys.js';
import { isDictionary, isList, isStructure } from '../../model/field-type.js';
import { hooksOf } from '../../model/hooks.js';
import type { InputSource } from '../../model/options.js';
import { isInBody, membersOf, nodesIn, type RuleNode, type ShapeField } from '../../rule-set/rule-set.js';
import { queryPlaceOf } from '../../rule-set/text-places.js';
import { definedOnly, getOwn, isKeyed, isPlainObject, isThenable, mapValues } from '../../values/objects.js';
import { remembering } from '../../values/remember.js';
import { isJsonText } from '../../wire/scalars.js';
import { readCookie } from './cookies.js';
import { declaredIn, readBy } from './garbled-text.js';
import { isForm, readBody } from './read-body.js';
import { readQuery, refuseGarbledQuery } from './read-query.js';
import { type Part, replacePart, sentPart } from './request-state.js';

/** Node joins a repeated header with commas, which is also how a header writes a list. */
function readHeader(req: Request, { inputName, node }: ShapeField): unknown {
  const value = getOwn(req.headers, inputName.toLowerCase());
  if (typeof value !== 'string' || !isList(node.type.kind)) return value;
  // A list of lists or of objects has commas of its own, so it comes as JSON text.
  const isNested = (inner: RuleNode): boolean => membersOf(inner).some(({ type }) => isStructure(type.kind));
  const isJson = /^\s*\[.*[[{]/.test(value) && nodesIn(node).some(isNested) && isJsonText(value);
  return isJson ? value : value.split(',').map((item) => item.trim());
}

const takesList = (node: RuleNode): boolean =>
  isList(node.type.kind) || node.type.kind === 'unknown' || (node.members?.some(takesList) ?? false);

/** Express 5 gives a wildcard as its segments, where Express 4 gives the path. */
function joinSegments(value: unknown, node: RuleNode | undefined): unknown {
  return Array.isArray(value) && node !== undefined && !takesList(node) ? value.join('/') : value;
}

const fieldsOf = (root: RuleNode): ShapeField[] => membersOf(root).flatMap(({ shape }) => shape?.fields ?? []);

function readParams(req: Request, root: RuleNode): unknown {
  const params = sentPart(req, 'params');
  if (!isKeyed(params) || !Object.values(params).some(Array.isArray)) return params;
  const fields = fieldsOf(root);
  return mapValues(params, (value, name) =>
    joinSegments(value, fields.find(({ inputName }) => inputName === name)?.node ?? root.item),
  );
}

/** Every request has headers that no class declares, so they are never unknown keys. A record takes them all. */
function readHeaders(req: Request, root: RuleNode): unknown {
  if (!membersOf(root).some(({ shape }) => shape)) return { ...req.headers };
  const fields = fieldsOf(root).filter(({ model }) => !model.source);
  return definedOnly(Object.fromEntries(fields.map((field) => [field.inputName, readHeader(req, field)])));
}

/** Where nothing was sent, an object's fields are missing. Any other type is missing as a whole. */
export function nothingFor(root: RuleNode): object | undefined {
  return !root.optional && membersOf(root).some(({ shape, type }) => shape || isDictionary(type.kind)) ? {} : undefined;
}

/** All its fields come from elsewhere, so the body is the handler's, such as the bytes of a signed one. */
const ignoresBody = remembering(({ shape }: RuleNode): boolean => {
  if (shape?.model === undefined || shape.rest || (shape.options.unknownKeys ?? 'strip') !== 'strip') return false;
  return shape.fields.length > 0 && !shape.fields.some(isInBody) && !hooksOf(shape.target).prepare;
});

class Thrown {
  constructor(readonly error: unknown) {}
}

/** Reads the parts of a request for one validator, each at most once. */
export class RequestReader {
  private knownQuery: unknown;
  private sources: Map<ShapeField, unknown> | undefined;

  constructor(private readonly req: Request) {}

  input(from: InputSource, root: RuleNode): unknown {
    const { req } = this;
    if (from === 'params') return readParams(req, root);
    if (from === 'headers') return readHeaders(req, root);
    if (from !== 'query' && ignoresBody(root)) return {};
    if (from === 'query') refuseGarbledQuery(req, readBy(root));
    const sent = from === 'query' ? this.query() : readBody(req, root);
    if (sent === undefined) return nothingFor(root);
    // Text has no way to write an empty object, so one only says that there are no fields.
    const mayBeMissing = (root.optional || !root.shape) && (from !== 'body' || isForm(req));
    return mayBeMissing && isPlainObject(sent) && Object.keys(sent).length === 0 ? nothingFor(root) : sent;
  }

  /** Puts the checked value in the place of a part, and keeps what was sent for the next validator. */
  replace(part: Part, data: unknown): void {
    replacePart(this.req, part, data, part === 'query' ? this.query() : sentPart(this.req, part));
  }

  /** The value of a field that `@FromParam` or one of its siblings fills. */
  source(field: ShapeField): unknown {
    if (field.model.source?.from === 'params') return this.readSource(field);
    this.sources ??= new Map();
    if (!this.sources.has(field)) this.sources.set(field, this.readSource(field));
    const value = this.sources.get(field);
    if (value instanceof Thrown) throw value.error;
    return value;
  }

  /** Reads the `@FromRequest` fields ahead, to await them. An error counts only if the input reaches its field. */
  settle(fields: readonly ShapeField[]): Promise<unknown> | undefined {
    const waiting = fields.flatMap((field) => {
      this.sources ??= new Map();
      const keep = (value: unknown): unknown => this.sources?.set(field, value);
      const fail = (error: unknown): unknown => keep(new Thrown(error));
      try {
        const value = this.readSource(field);
        if (isThenable(value)) return [value.then(keep, fail)];
        keep(value);
      } catch (error) {
        fail(error);
      }
      return [];
    });
    return waiting.length > 0 ? Promise.all(waiting) : undefined;
  }

  private readSource(field: ShapeField): unknown {
    const { req } = this;
    const { source } = field.model;
    if (source?.from === 'request') return source.read(req);
    if (source?.from === 'headers') return readHeader(req, field);
    if (source?.from === 'cookies') return readCookie(req, field);
    if (source?.from === 'query') return this.inQuery(field);
    return joinSegments(getOwn(sentPart(req, 'params'), field.inputName), field.node);
  }

  private inQuery(field: ShapeField): unknown {
    refuseGarbledQuery(this.req, declaredIn(queryPlaceOf(field.shape)));
    return nestedInQuery(this.query(), field);
  }

  /** Express 5 parses the URL each time that `req.query` is read. */
  private query(): unknown {
    this.knownQuery ??= readQuery(this.req);
    return this.knownQuery;
  }
}
