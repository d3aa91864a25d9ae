import type { Node } from 'typescript/ast';
import type { Symbol as TsSymbol, Type } from 'typescript/sync';
import type { Doubt } from '../errors/warning.js';
import type { KeyOrigins } from './questions/key-origins.js';
import type { Oracle } from './questions/oracle.js';
import type { SharedTypes } from './shared-types.js';
import type { Unsupported } from './unsupported.js';

/** What a printer asks of the class that is being written. */
export interface PrinterHost {
  readonly oracle: Oracle;
  readonly keys: KeyOrigins;
  readonly shared: SharedTypes;
  /** What the field that is being written passes over, so far. */
  readonly passedOver: Doubt[];
  /** The project's folder. */
  readonly root: string;
  /** The file and line of the field that is being written. */
  readonly place: string;
  /** Notes what the field's type passes over in a key, or in the bases of an interface. */
  doubtKey(holder: Type, key: TsSymbol): void;
  doubtBases(type: Type): void;
  /** An expression for a class, valid where the generated code stands. */
  referTo(symbol: TsSymbol): string;
  /** Whether a call of `defineType` in the project names the class of this interface. */
  isDefined(symbol: TsSymbol): boolean;
  /** The list of fields for a generic class with its type arguments. */
  filledFields(type: Type): string;
  word(error: Unsupported, type: Type): string;
}

/** Writes the types inside an object or a union. `annotation` gives the order of union members. */
export interface InnerPrinter {
  print(type: Type, annotation: Node | undefined): string;
  printProperty(type: Type, mayBeAbsent: boolean, annotation: Node | undefined): string;
  /** Whether the type is written as an inline object. */
  isKeyed(type: Type): boolean;
}
