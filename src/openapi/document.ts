import { type Mounts, validatedRoutes } from '../express/route-table.js';
import type { JsonSchema } from '../model/rule.js';
import { standaloneSchema } from './json-schema.js';
import { operationFor } from './operation.js';
import { SchemaWriter } from './schema-writer.js';

/** OpenAPI's Info Object. */
export interface ApiInfo {
  readonly title: string;
  readonly version: string;
  readonly [more: string]: unknown;
}

export interface OpenApiDocument {
  openapi: string;
  info: ApiInfo;
  paths: Record<string, Record<string, JsonSchema>>;
  components: { schemas: Record<string, JsonSchema> };
}

/**
 * An OpenAPI 3.1 document for the routes that use `handle` or a `validate…` middleware. Call it after they are registered.
 * `mounts` names the paths of routers and sub-apps where Express does not keep them; the error says when.
 *
 * @example
 * app.get('/openapi.json', (_req, res) => res.json(openApi(app, { title: 'Blog', version: '1.0.0' })));
 */
export function openApi(
  app: object,
  info: ApiInfo,
  { mounts = {} }: { readonly mounts?: Mounts } = {},
): OpenApiDocument {
  // Each route has its own rule set, but a class that reads the same in two of them is one component.
  const writer = new SchemaWriter('#/components/schemas/', (shape) => JSON.stringify(standaloneSchema(shape)));
  const paths: OpenApiDocument['paths'] = {};
  for (const route of validatedRoutes(app, mounts)) {
    const method = route.method.toLowerCase();
    // As in Express, the first route for a path wins.
    const operation = paths[route.path]?.[method] ?? operationFor(route, writer);
    if (operation) paths[route.path] = { ...paths[route.path], [method]: operation };
  }
  return structuredClone({
    openapi: '3.1.0',
    info,
    paths,
    components: { schemas: Object.fromEntries(writer.definitions) },
  });
}
