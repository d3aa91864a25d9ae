import type { Request } from 'express';
import type { OptionLayers } from '../model/options.js';
import type { TypeInput } from '../model/t.js';
import { outputPart, outputRootOf } from '../rule-set/output-root.js';
import { writeFor } from './audience.js';
import type { OutputMeaning } from './generated.js';
import { WriterProgram } from './generated.js';
import { Misfit } from './misfit.js';
import { ResponseWalk } from './response-walk.js';

/** Without a request, a field that is hidden from some is hidden. */
export type Writer = (value: unknown, req?: Request) => unknown;

/**
 * Writes a value through a type: plain values, with the declared fields only, under their output names.
 * A value that does not fit is the server's fault, so it throws a TypeError and never a ValidationError.
 */
export function responseWriter(type: TypeInput, layers: OptionLayers): Writer {
  const { node, enums } = outputRootOf(type, layers);
  const options = outputPart(layers.route);
  const meaning: OutputMeaning = {
    isChecked: true,
    value: (inner, value, by) => new ResponseWalk(options).value(inner, value, by),
    field: (shape, field, source, by) => new ResponseWalk(options).field(shape, field, source, by),
  };
  const walk = (value: unknown): unknown => {
    try {
      return meaning.value(node, value, enums);
    } catch (error) {
      throw error instanceof Misfit ? error.toError() : error;
    }
  };

  let write: typeof walk | undefined;
  const writeOrExplain = (value: unknown): unknown => {
    write ??= new WriterProgram(meaning).forValue(node, enums) ?? walk;
    try {
      return write(value);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      // Generated code keeps no path.
      return walk(value);
    }
  };
  return (value, req) => writeFor(req, writeOrExplain, value);
}
