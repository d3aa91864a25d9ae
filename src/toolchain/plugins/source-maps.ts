import type Remapping from '@jridgewell/remapping' with { 'resolution-mode': 'import' };

// Its declarations for CommonJS do not parse.
const remapping: typeof Remapping = require('@jridgewell/remapping');

export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

export interface Mapped {
  readonly code: string;
  readonly map?: SourceMap;
}

const INLINE_MAP = /\n\/\/# sourceMappingURL=data:application\/json;(?:charset=utf-8;)?base64,(.*)\s*$/;

/** Takes the map out of code that ends with one. */
export function splitMap(code: string): Mapped {
  const found = INLINE_MAP.exec(code);
  if (!found) return { code };
  return { code: code.slice(0, found.index), map: JSON.parse(Buffer.from(found[1] as string, 'base64').toString()) };
}

export const inlineMap = ({ code, map }: Mapped): string =>
  map
    ? `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`
    : code;

/** The `later` code, mapped back through the step before it. */
export function chain(earlier: Mapped, later: Mapped): Mapped {
  if (!earlier.map || !later.map) return later;
  const map = remapping([later.map, earlier.map] as Parameters<typeof remapping>[0], () => null);
  return { code: later.code, map: { ...map } as SourceMap };
}

/** Names the file as it was written as the map's source. */
export const pointingAt = ({ code, map }: Mapped, path: string, source: string): Mapped => ({
  code,
  map: map && { ...map, sources: [path], sourcesContent: [source] },
});
