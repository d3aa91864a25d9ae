import type { EnumBy } from '../enums/enum-cases.js';
import { report } from '../errors/warning.js';
import type { OptionLayers, Options } from '../model/options.js';
import type { TypeInput } from '../model/t.js';
import { definedOnly } from '../values/objects.js';
import type { RuleNode } from './rule-set.js';
import { ruleSetOf } from './rule-set-cache.js';

export type OutputOptions = Pick<Options, 'naming' | 'enums' | 'groups' | 'warnings'>;

/** The other options are about requests. An app's `unknownKeys: 'keep'` must not open its responses. */
export const outputPart = ({ naming, enums, groups, warnings }: Options): OutputOptions =>
  definedOnly({ naming, enums, groups, warnings });

/** A type as a response. Its writer and its schema both start here, so that they agree. */
export interface OutputRoot {
  readonly node: RuleNode;
  /** For the cases that are in no class. */
  readonly enums: EnumBy | undefined;
}

export function outputRootOf(type: TypeInput, { route, app }: OptionLayers): OutputRoot {
  const { root, shapes, options } = ruleSetOf(type, outputPart(route), outputPart(app));
  for (const getter of shapes.flatMap(({ lostGetters = [] }) => lostGetters)) {
    const problem = 'A type that is derived or mapped from this class does not write its @Computed getter.';
    report(
      'unclaimed',
      `${getter}: ${problem} Declare the getter in a class that extends the type, or omit it.`,
      options,
    );
  }
  return { node: root, enums: route.enums ?? app.enums };
}
