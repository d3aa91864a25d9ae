import { isDictionary } from '../model/field-type.js';
import type { RuleNode, RuleSet } from '../rule-set/rule-set.js';
import { emitDictionary, emitInside, emitList, emitTuple } from './emit-collection.js';
import { shapeWalk } from './emit-shape.js';
import { type Emitter, emitValue } from './emit-value.js';
import { unionMatcher } from './match-union.js';
import type { Mode } from './mode.js';
import { callWalk, type Limits, OWN_SLOT, Program, type Slot, type Walk } from './program.js';
import type { Site } from './site.js';

function unionWalk(emitter: Emitter, node: RuleNode, mode: Mode): string {
  const { program } = emitter;
  const members = node.members ?? [];
  return program.walk(members, mode, () => {
    const walks = members.map((member) =>
      program.walk(member, mode, () => {
        const isOpen = member.type.kind === 'unknown';
        return `let outcome;\n${isOpen ? emitValue(emitter, member, OWN_SLOT, mode) : emitter.contents(member, OWN_SLOT, mode)}\nreturn input;`;
      }),
    );
    const match = program.constant(`${program.bind(unionMatcher(node, mode, program.limits))}([${walks.join(', ')}])`);
    return `return ${callWalk(match, OWN_SLOT)};`;
  });
}

function emitContents(emitter: Emitter, node: RuleNode, slot: Slot, mode: Mode): string {
  const { kind } = node.type;
  if (node.shape) return `${slot.value} = ${callWalk(shapeWalk(emitter, node.shape, mode), slot)};`;
  if (kind === 'union') return `${slot.value} = ${callWalk(unionWalk(emitter, node, mode), slot)};`;
  if (kind === 'array' || kind === 'set') return emitList(emitter, node, slot, mode);
  if (kind === 'tuple') return emitTuple(emitter, node, slot, mode);
  return isDictionary(kind) ? emitDictionary(emitter, node, slot, mode) : emitInside(emitter, node, slot, mode);
}

function emitterFor(limits: Limits): Emitter {
  const emitter: Emitter = {
    program: new Program(limits),
    contents: (node, slot, mode) => emitContents(emitter, node, slot, mode),
    lateWalk(node, mode, body) {
      let walk: Walk | undefined;
      const generate = (): Walk => {
        const late = emitterFor(limits);
        return late.program.build(late.program.walk(node, mode, () => body(late)));
      };
      const stub: Walk = (input, run, up, key, depth) => {
        walk ??= generate();
        return walk(input, run, up, key, depth);
      };
      return emitter.program.bind(stub);
    },
  };
  return emitter;
}

/** Turns a rule set into one function that checks and hydrates in a single walk over the declared fields. */
export function compile({ root }: RuleSet, mode: Mode, limits: Limits): { walk: Walk; asyncSites: readonly Site[] } {
  const emitter = emitterFor(limits);
  const { program } = emitter;
  return { walk: program.build(shapeWalk(emitter, root, mode)), asyncSites: program.asyncSites };
}
