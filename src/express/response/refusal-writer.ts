import type { OptionLayers, Options } from '../../model/options.js';
import { responseWriter, type Writer } from '../../output/response.js';
import { remembering } from '../../values/remember.js';

/** Whose format a refusal gets. The layers say how its type's names are spelt. */
export interface Refusing {
  readonly options: Pick<Options, 'errorFormat'>;
  readonly layers: OptionLayers;
}

/** Undefined unless the format is `{ type, write }`. */
export const refusalWriter = remembering(({ options: { errorFormat }, layers }: Refusing): Writer | undefined =>
  typeof errorFormat === 'object' ? responseWriter(errorFormat.type, layers) : undefined,
);
