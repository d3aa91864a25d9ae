import { pascalCase } from '../schema/schema-writer.js';

export interface Endpoint {
  /** In lower case. */
  readonly method: string;
  readonly path: string;
  /** The `operationId` that the route gives itself. */
  readonly givenId?: unknown;
}

const wordsOf = ({ method, path }: Endpoint): string[] => [
  method,
  ...(path.replaceAll('{', '/by/').match(/[\p{L}\d]+/gu) ?? ['root']),
];

/** "Get posts by id". */
export function summaryOf(endpoint: Endpoint): string {
  const [method = '', ...rest] = wordsOf(endpoint);
  return [pascalCase(method), ...rest].join(' ');
}

function wantedId(endpoint: Endpoint): string {
  const [method, ...rest] = wordsOf(endpoint);
  return typeof endpoint.givenId === 'string'
    ? endpoint.givenId
    : method + pascalCase(rest.join(' ')).replace(/\W/g, '');
}

const digestOf = ({ method, path }: Endpoint): string =>
  [...(method + path)].reduce((sum, each) => (Math.imul(sum, 131) + each.charCodeAt(0)) >>> 0, 0).toString(36);

/**
 * `getPostsById`. Generated clients name their methods after these, so the order of the routes plays no part. Where two
 * want one id, as `/a-b` and `/a/b` do, it goes to a route that gives it itself, or else to the path that sorts first.
 */
export function operationIds(endpoints: readonly Endpoint[]): Map<Endpoint, string> {
  const rank = ({ givenId, path, method }: Endpoint): string => `${givenId === undefined ? 1 : 0}${path} ${method}`;
  const ids = new Map<Endpoint, string>();
  const taken = new Set<string>();
  for (const endpoint of endpoints.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1))) {
    const wanted = wantedId(endpoint);
    const id = taken.has(wanted) ? `${wanted}_${digestOf(endpoint)}` : wanted;
    taken.add(id);
    ids.set(endpoint, id);
  }
  return ids;
}
