import { DefinitionError } from '../errors/definition-error.js';
import type { PropertyTraits } from './declarations.js';
import { type FieldType, fieldType } from './field-type.js';
import { resolveType } from './resolve-type.js';
import { t } from './t.js';

// A server's value and a record are the app's own objects. They reach the handler as they are, and their types are not read.

export const isFromServer = ({ source }: PropertyTraits): boolean => source?.from === 'server';

export const isHandedOver = (property: PropertyTraits): boolean =>
  isFromServer(property) || property.load !== undefined;

function presenceOf(declared: FieldType | undefined): { optional?: boolean; nullable?: boolean } {
  try {
    return declared ? resolveType(declared) : {};
  } catch (error) {
    if (error instanceof DefinitionError) return {};
    throw error;
  }
}

/** What the rule set sees of such a property: the key that is sent for a record, with the property's own `?` and `| null`. */
export function sentTypeOf({ load, type: declared }: PropertyTraits): FieldType {
  const sent = load ? (load.each ? t.array(load.key) : load.key) : fieldType({ kind: 'instance', target: Object });
  const { optional, nullable } = presenceOf(declared);
  const type = nullable ? t.nullable(sent) : sent;
  return optional ? t.optional(type) : type;
}
