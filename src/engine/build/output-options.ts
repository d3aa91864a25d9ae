import type { Options } from '../../model/options.js';
import { type HiddenSlot, hiddenSlot } from '../../values/hidden-slot.js';

/** What an instance remembers of the options that it was read under. */
export const outputOptions: HiddenSlot<Options> = hiddenSlot();
