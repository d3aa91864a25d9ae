/** The names of a value's classes, from its own up. The two sides have classes of the same names. */
function lineage(prototype): string {
  if (prototype === null) return 'null';
  const above = Object.getPrototypeOf(prototype);
  const { name } = prototype.constructor;
  return above === Object.prototype || above === null ? name : `${name}<${lineage(above)}`;
}

function ofError(error): string {
  const { name, message, issues, errors, truncated, status } = error;
  return `${name}: ${message}${issues ? ` ${snapshot({ issues, errors, truncated, status })}` : ''}`;
}

function contentOf(value, around): string {
  if (value instanceof Date) return String(value.getTime());
  if (value instanceof URL) return value.href;
  if (Buffer.isBuffer(value)) return `${value.length} bytes`;
  let text = '';
  if (value instanceof Map)
    for (const [key, item] of value) text += `${snapshot(key, around)} => ${snapshot(item, around)}, `;
  else if (value instanceof Set || Array.isArray(value))
    for (const item of value) text += `${snapshot(item, around)}, `;
  else for (const key of Object.keys(value)) text += `${key}: ${snapshot(value[key], around)}, `;
  return text;
}

/** Text that is the same for two values if a program could not tell them apart: by class, order of keys or frozenness. */
export function snapshot(value, around: object[] = []): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (value instanceof Error) return ofError(value);
  if (around.includes(value)) return 'itself';
  around.push(value);
  const content = contentOf(value, around);
  around.pop();
  const prototype = Object.getPrototypeOf(value);
  const frozen = Object.isFrozen(value) ? 'frozen ' : '';
  if (prototype === Array.prototype) return `${frozen}[${content}]`;
  return `${frozen}${prototype === Object.prototype ? '' : lineage(prototype)}{${content}}`;
}

export function outcome(work: () => unknown): string {
  try {
    const result = work();
    return typeof result === 'string' ? `text ${result}` : snapshot(result);
  } catch (error) {
    return `throws ${snapshot(error)}`;
  }
}
