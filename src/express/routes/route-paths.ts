import { DefinitionError } from '../../errors/definition-error.js';
import { unicodePattern } from '../../values/patterns.js';
import type { Layer } from './layers.js';

// Express 5 writes an optional part as `{/:id}`, and Express 4 as `/:id?`.
const OPTIONAL_PART = /(?<!\\)\{([^{}]*)\}|([/.]:\w+(?:\([^()]*\))?)\?/;

// Each finds a parameter's name, plain or quoted, or an escaped character. To Express 4, `:año` is `:a` and then `ño`.
const PARTS_IN_4 = /(?::|\*(?=[A-Za-z_]))(?<name>\w+)(?:\([^()]*\))?|\\(?<escaped>[:.])/g;
const PARTS_IN_5 = String.raw`[:*](?:(?<name>[$_\p{ID_Start}][$\u200c\u200d\p{ID_Continue}]*)(?:\([^()]*\))?|"(?<quoted>[^"\\{}]+)")|\\(?<escaped>[^{}?\\])`;

function variantsOf(path: string): string[] {
  const match = OPTIONAL_PART.exec(path);
  if (match === null) return [path];
  return ['', match[1] ?? match[2]].flatMap((part) =>
    variantsOf(path.slice(0, match.index) + part + path.slice(match.index + match[0].length)),
  );
}

/** A path that a parameter without a pattern matches. */
export const sampleOf = (template: string): string => template.replace(/\{[^}]*\}/g, '1');

/** Under `strict routing`, a route for `/a/` does not take `/a`. */
const needsSlash = (layer: Layer, template: string): boolean =>
  layer.route !== undefined &&
  template !== '/' &&
  Boolean(layer.match(sampleOf(template))) &&
  !layer.match(sampleOf(template).slice(0, -1));

/** A layer's path as OpenAPI templates, one for each choice of its optional parts, without a closing slash that it does not need. */
export function expandPath(path: unknown, layer: Layer): string[] {
  const parts = layer.regexp ? PARTS_IN_4 : unicodePattern(PARTS_IN_5, 'g');
  const variants = typeof path === 'string' ? variantsOf(path) : [];
  if (variants.length === 0 || variants.some((variant) => /[*?+()[\]{}\\:]/.test(variant.replace(parts, '')))) {
    throw new DefinitionError(
      `openApi: The pattern ${path} has no OpenAPI path. Write it as a string with named parameters, such as /posts/:id.`,
    );
  }
  const templates = variants.map((variant) =>
    variant.replace(parts, (...match) => {
      const { name, quoted, escaped } = match.at(-1);
      return escaped ?? `{${name ?? quoted}}`;
    }),
  );
  return [
    ...new Set(templates.map((each) => (each.endsWith('/') && !needsSlash(layer, each) ? each.slice(0, -1) : each))),
  ];
}
