export { type OpenApiDocument, openApi } from './openapi/document.js';
export { jsonSchemaOf } from './openapi/json-schema.js';
