export type Params = Readonly<Record<string, unknown>>;

/** Messages by key, such as `required` or `max.string`. English stands behind every missing key. */
export type Locale = Readonly<Record<string, string>>;

const PLACEHOLDER = /:([a-z_]+)/gi;

function print(param: unknown): string {
  if (Array.isArray(param)) return param.map(print).join(', ');
  return param instanceof Date ? param.toISOString() : String(param);
}

/** Fills in `params` and splits the rest at `:attribute`, which changes with each list index. */
export function splitTemplate(template: string, params: Params): string[] {
  return template
    .split(/:attribute\b/)
    .map((part) =>
      part.replace(PLACEHOLDER, (whole, name) => (Object.hasOwn(params, name) ? print(params[name]) : whole)),
    );
}

export function fillTemplate(template: string, params: Params, attribute = ''): string {
  return splitTemplate(template, params).join(attribute);
}
