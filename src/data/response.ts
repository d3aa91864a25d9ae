import type { OptionLayers } from '../model/options.js';
import type { TypeInput } from '../model/t.js';
import { outputPart, outputRootOf } from '../rule-set/output-root.js';
import { Misfit } from './misfit.js';
import { ResponseWalk } from './response-walk.js';

/**
 * Writes a value through a type: plain values, with the declared fields only, under their output names.
 * A value that does not fit is the server's fault, so it throws a TypeError and never a ValidationError.
 */
export function responseWriter(type: TypeInput, layers: OptionLayers): (value: unknown) => unknown {
  const { node, enums } = outputRootOf(type, layers);
  const options = outputPart(layers.route);
  return (value) => {
    try {
      return new ResponseWalk(options).value(node, value, enums);
    } catch (error) {
      throw error instanceof Misfit ? error.toError() : error;
    }
  };
}
