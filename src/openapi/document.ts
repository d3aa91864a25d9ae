import { reportingAs } from '../errors/warning.js';
import { strictnessNow } from '../express/request/request-state.js';
import { type Mounts, validatedRoutes } from '../express/routes/route-table.js';
import type { JsonSchema } from '../kinds/kind.js';
import { Definitions } from '../schema/definitions.js';
import { InputSchemaWriter } from '../schema/input-schema.js';
import { OutputSchemaWriter } from '../schema/output-schema.js';
import { checksOf } from './checks.js';
import { withoutEmbedded } from './embedded-schemas.js';
import { endpointsOf } from './endpoints.js';
import { reportHiddenRoutes } from './hidden-routes.js';
import { checkArguments, reportMistakes } from './mistakes.js';
import { AUTHORIZATION_SCHEME, requestFor, withAdditions } from './operation.js';
import { operationIds, summaryOf } from './operation-names.js';
import { responsesFor } from './responses.js';

/** OpenAPI's Info Object. */
export interface ApiInfo {
  readonly title: string;
  readonly version: string;
  readonly [more: string]: unknown;
}

export interface OpenApiDocument {
  openapi: string;
  info: ApiInfo;
  servers?: { url: string; description?: string }[];
  security?: Record<string, string[]>[];
  paths: Record<string, Record<string, JsonSchema>>;
  components: { schemas: Record<string, JsonSchema>; securitySchemes?: Record<string, JsonSchema> };
}

export interface DocumentOptions {
  /** The paths of routers and sub-apps where Express does not keep them. The error says when. */
  readonly mounts?: Mounts;
  /** Named enums, interfaces and aliases, and the error bodies, stand once in `components` and are referred to. */
  readonly refs?: boolean;
  /** The ways to sign in, by name. A route whose `@FromServer` field has `missing: 401` takes any of them. */
  readonly securitySchemes?: Readonly<Record<string, JsonSchema>>;
}

/**
 * An OpenAPI 3.1 document for the routes that use `handle` or a `validate…` middleware. Call it after they are registered.
 *
 * @example
 * app.get('/openapi.json', (_req, res) => res.json(openApi(app, { title: 'Blog', version: '1.0.0' })));
 */
export function openApi(app: object, info: ApiInfo, options: DocumentOptions = {}): OpenApiDocument {
  reportingAs(strictnessNow(), () => checkArguments(app, info, options));
  const routes = validatedRoutes(app, options.mounts ?? {}).map((route) => ({ ...route, checks: checksOf(route) }));
  reportMistakes(app, routes);
  reportHiddenRoutes(app, options.mounts ?? {});
  const endpoints = endpointsOf(routes);
  const ids = operationIds(endpoints);
  const definitions = new Definitions('openapi-3.1', options.refs);
  const input = new InputSchemaWriter(definitions);
  const output = new OutputSchemaWriter(definitions);
  // All requests go first, so that a class which is both sent and returned has its plain name as input.
  const requests = endpoints.map(({ checks, path }) =>
    requestFor(checks, path, input, Object.keys(options.securitySchemes ?? {})),
  );

  const paths: OpenApiDocument['paths'] = {};
  for (const [index, endpoint] of endpoints.entries()) {
    const { method, path, checks } = endpoint;
    const known: JsonSchema = {
      summary: summaryOf(endpoint),
      ...requests[index],
      responses: responsesFor(checks, output),
    };
    const operation = checks.map(({ spec }) => spec.openapi ?? {}).reduce(withAdditions, known);
    paths[path] = { ...paths[path], [method]: { ...operation, operationId: ids.get(endpoint) } };
  }
  const readsHeader = requests.some(({ security = [] }) =>
    (security as object[]).some((way) => 'authorization' in way),
  );
  const securitySchemes = { ...(readsHeader && { authorization: AUTHORIZATION_SCHEME }), ...options.securitySchemes };
  const schemes = Object.keys(securitySchemes).length > 0 && { securitySchemes };
  for (const [name, schema] of [...definitions.schemas])
    definitions.schemas.set(name, withoutEmbedded(schema, definitions));
  const document = {
    openapi: '3.1.0',
    info,
    // These two are OpenAPI's defaults. Linters want them said.
    servers: [{ url: '/' }],
    security: [],
    paths: withoutEmbedded(paths, definitions),
    components: { schemas: Object.fromEntries(definitions.schemas), ...schemes },
  };
  // Through text, so that no two places share an object and the caller can change one alone.
  return JSON.parse(JSON.stringify(document));
}
