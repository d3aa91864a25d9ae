export { type OpenApiDocument, openApi } from './openapi/document.js';
export { jsonSchemaOf } from './schema/json-schema.js';
