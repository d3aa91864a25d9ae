import { DefinitionError } from '../../errors/definition-error.js';

// Express 5 writes an optional part as `{/:id}`, and Express 4 as `/:id?`.
const OPTIONAL_PART = /\{([^{}]*)\}|([/.]:\w+(?:\([^()]*\))?)\?/;
const PARAMETER = /[:*]([A-Za-z_$][\w$]*)(?:\([^()]*\))?/g;

function variantsOf(path: string): string[] {
  const match = OPTIONAL_PART.exec(path);
  if (match === null) return [path];
  return ['', match[1] ?? match[2]].flatMap((part) =>
    variantsOf(path.slice(0, match.index) + part + path.slice(match.index + match[0].length)),
  );
}

/** An Express path as OpenAPI templates, one for each choice of its optional parts, without a closing slash. */
export function expandPath(path: unknown): string[] {
  const variants = typeof path === 'string' ? variantsOf(path) : [];
  if (variants.length === 0 || variants.some((variant) => /[*?+()[\]{}\\:]/.test(variant.replace(PARAMETER, '')))) {
    throw new DefinitionError(
      `openApi: The pattern ${path} has no OpenAPI path. Write it as a string with named parameters, such as /posts/:id.`,
    );
  }
  return [...new Set(variants.map((variant) => variant.replace(PARAMETER, '{$1}').replace(/\/$/, '')))];
}
