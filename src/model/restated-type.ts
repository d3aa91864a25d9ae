import { type FieldType, fieldType, type ResolvedType } from './field-type.js';
import { resolveType } from './resolve-type.js';

const saysMoreThanSource = (type: ResolvedType): boolean =>
  type.kind === 'int' || type.kind === 'enum' || ('pattern' in type && type.pattern !== undefined) || 'tag' in type;

function combined(stated: ResolvedType, written: ResolvedType, lose: () => never): ResolvedType {
  const both = (a: FieldType | undefined, b: FieldType): FieldType => (a ? restatedType(a, b, lose) : b);
  if ('item' in stated && 'item' in written)
    return { ...written, ...stated, kind: written.kind, item: both(stated.item, written.item) } as ResolvedType;
  if (stated.kind === 'tuple' && written.kind === 'tuple')
    return { ...written, items: written.items.map((item, index) => both(stated.items[index], item)) };
  if (stated.kind === 'object' && written.kind === 'object') {
    const field = (key: string): FieldType | undefined =>
      Object.hasOwn(stated.fields, key) ? stated.fields[key] : undefined;
    const fields = Object.entries(written.fields).map(([key, type]) => [
      key,
      { ...both(field(key), type), notes: type.notes },
    ]);
    return { ...written, fields: Object.fromEntries(fields) };
  }
  if (stated.kind === 'enum' && written.kind === 'enum') {
    const all = stated.cases.all.filter(({ member }) => written.cases.all.some((each) => each.member === member));
    return { kind: 'enum', cases: { all, by: stated.cases.by } };
  }
  const isLoose = (written.kind === 'string' && !written.pattern) || written.kind === 'number';
  if (isLoose && stated.kind !== 'unknown' && stated.kind !== 'union') return stated;
  const members = stated.kind === 'union' ? stated.members.map((member) => resolveType(member).type) : [stated];
  const isKept = written.kind === 'literal' || (written.kind === 'int' && stated.kind === 'int');
  return isKept || !members.some(saysMoreThanSource) ? written : lose();
}

/**
 * A decorator may say more than the source can, as `@Field([t.int])` does of `number[]`. Where a mapped type has changed
 * the source's type to `written`, this keeps that part of `stated`, or calls `lose`.
 */
export function restatedType(stated: FieldType, written: FieldType, lose: () => never): FieldType {
  const { type, optional, nullable } = resolveType(written);
  return { ...fieldType(combined(resolveType(stated).type, type, lose)), optional, nullable };
}
