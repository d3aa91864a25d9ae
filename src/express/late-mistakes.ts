import type { Request } from 'express';
import type { ValidationError } from '../errors/validation-error.js';
import { report } from '../errors/warning.js';
import { isOnDisk } from '../files/stored-upload.js';
import { getOwn, isKeyed } from '../values/objects.js';
import { peek } from './request/peek.js';
import { sentPart } from './request/request-state.js';
import { uploadsOf } from './request/uploads.js';
import { neededParams, paramsIn, reportMissingParams } from './routes/missing-params.js';
import { routeName } from './routes/route-name.js';
import { type Route, sourceFor } from './routes/route-spec.js';

// Express tells a middleware neither its path nor what stands before it, so these mistakes show only with a request.

/** A route that lacks a needed parameter refuses its very first request. */
export function checkParams(req: Request, { spec, setup, options }: Route): void {
  if (!setup?.readsParams) return;
  const has = (name: string): boolean =>
    Object.hasOwn(sentPart(req, 'params') ?? {}, name) || paramsIn(req.route?.path).includes(name);
  const fields = neededParams(setup.json.ruleSet, sourceFor(spec, options, req.method), has);
  if (fields.length > 0) reportMissingParams(routeName(req, spec), fields, options);
}

const CONTENT_RULES = ['mimes', 'mimetypes', 'image', 'dimensions', 'encoding'];

function checkStorage(req: Request, { spec, options }: Route, error: ValidationError): void {
  if (!uploadsOf(req).some(({ buffer, path }) => !buffer && !isOnDisk(path))) return;
  const rule = error.issues.find((issue) => CONTENT_RULES.includes(issue.rule))?.rule;
  if (rule === undefined) return;
  report(
    'unreadable-upload',
    `${routeName(req, spec)}: multer's storage engine keeps files where the rule ${rule} cannot read them, so all are refused. Use memory or disk storage, and move the file in the handler.`,
    options,
  );
}

/** Reports a refusal that no client could have avoided. */
export function checkRefusal(req: Request, route: Route, error: ValidationError): void {
  checkParams(req, route);
  checkStorage(req, route, error);
}

/** Outside a route, `validateParams` still refuses bad input, but Express puts the text back for what comes next. */
export function checkParamsAreKept(req: Request, { spec, options }: Route, data: unknown): void {
  if (peek(req, 'route') !== undefined || !req.app || !isKeyed(data)) return;
  if (Object.entries(data).every(([name, value]) => value === getOwn(req.params, name))) return;
  report(
    'params-reset',
    `${routeName(req, spec)}: Express resets req.params after a use(), so no handler gets the values of this validateParams. Put it on each route.`,
    options,
  );
}
