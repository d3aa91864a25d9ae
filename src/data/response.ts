import { declare } from '../model/declarations.js';
import type { OptionLayers, Options } from '../model/options.js';
import { type TypeInput, toFieldType } from '../model/t.js';
import type { RuleNode } from '../rule-set/rule-set.js';
import { ruleSetOf } from '../rule-set/rule-set-cache.js';
import { definedOnly } from '../wire/objects.js';
import { Misfit } from './misfit.js';
import type { OutputOptions } from './output.js';
import { ResponseWalk } from './response-walk.js';

/** The other options are about requests. An app's `unknownKeys: 'keep'` must not open its responses. */
const outputPart = ({ naming, enums, groups }: Options): OutputOptions => definedOnly({ naming, enums, groups });

export function responseNode(type: TypeInput, { route, app }: OptionLayers): RuleNode {
  class Response {}
  declare(Response).property('returns').traits.type = toFieldType(type);
  return ruleSetOf(Response, outputPart(route), outputPart(app)).root.fields[0]?.node as RuleNode;
}

/**
 * Writes a value through a type: plain values, with the declared fields only, under their output names.
 * A value that does not fit is the server's fault, so it throws a TypeError and never a ValidationError.
 */
export function responseWriter(type: TypeInput, layers: OptionLayers): (value: unknown) => unknown {
  const node = responseNode(type, layers);
  const options = outputPart(layers.route);
  const enums = layers.route.enums ?? layers.app.enums;
  return (value) => {
    try {
      return new ResponseWalk(options).value(node, value, enums);
    } catch (error) {
      throw error instanceof Misfit ? error.toError() : error;
    }
  };
}
