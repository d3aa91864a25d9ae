import { DefinitionError } from '../errors/definition-error.js';
import { isExcludable, minTupleLength, type RuleNode } from '../rule-set/rule-set.js';
import { getOwn, setOwn } from '../wire/objects.js';
import { type Emitter, emitValue } from './emit-value.js';
import type { Mode } from './mode.js';
import { literal, type Program, placeOf, type Slot } from './program.js';
import { Site, walkRule } from './site.js';

function childSlot(program: Program, parent: Slot, up: string, key: string): Slot {
  return { value: program.name('item'), up, key, depth: `${parent.depth} + 1`, object: parent.object };
}

/** Checks the limits, runs `fill`, and keeps `result` only if nothing failed: a rule that counts then still sees what was sent. */
function collection(program: Program, slot: Slot, size: string, fill: string, result: string): string {
  const { maxDepth, maxItems, tooDeep, tooMany } = program.limits;
  const mark = program.name('mark');
  return `if (${slot.depth} > ${Number(maxDepth)}) ${program.fail(tooDeep, slot)};
    else if (${size} > ${Number(maxItems)}) ${program.fail(tooMany, slot)};
    else {
      const ${mark} = run.count;
      ${fill}
      if (run.count === ${mark}) ${slot.value} = ${result};
    }`;
}

/** Rules for keys that the type does not declare. What they convert is thrown away. */
export function emitInside(emitter: Emitter, node: RuleNode, slot: Slot, mode: Mode): string {
  const { program } = emitter;
  if (node.inside === undefined || !mode.rules) return '';
  const checks = [...node.inside].map(([name, child]) => {
    const [place, key] = [program.name('place'), program.name('key')];
    const item = childSlot(program, slot, place, key);
    const keys =
      name !== '*'
        ? `[${literal(name)}]`
        : `Array.isArray(${slot.value}) ? ${slot.value}.keys() : Object.keys(${slot.value})`;
    return `if (${name !== '*'} || (typeof ${slot.value} === 'object' && ${slot.value} !== null)) {
      const ${place} = ${placeOf(program, node, slot, mode, name === '*')};
      for (const ${key} of ${keys}) {
        if (${program.isFull}) break;
        let ${item.value} = ${program.bind(getOwn)}(${slot.value}, ${key});
        ${emitValue(emitter, child, item, mode)}
      }
    }`;
  });
  return checks.join('\n');
}

/** An item that is dropped must leave no hole: one that a rule excludes, or a blank one after a tuple's fixed items. */
function dropsItems({ item, items }: RuleNode): boolean {
  return items !== undefined || (item !== undefined && isExcludable(item));
}

function emitItems(emitter: Emitter, node: RuleNode, slot: Slot, mode: Mode, out: string, start: number): string {
  const { program } = emitter;
  const [place, index] = [program.name('place'), program.name('index')];
  const item = childSlot(program, slot, place, index);
  const keep = dropsItems(node)
    ? `if (${item.value} !== undefined) ${out}.push(${item.value});`
    : `${out}[${index}] = ${item.value};`;
  return `const ${place} = ${placeOf(program, node, slot, mode, true)};
    for (let ${index} = ${start}; ${index} < ${slot.value}.length && !(${program.isFull}); ${index}++) {
      let ${item.value} = ${slot.value}[${index}];
      ${emitValue(emitter, node.item as RuleNode, item, mode)}
      ${keep}
    }`;
}

export function emitList(emitter: Emitter, node: RuleNode, slot: Slot, mode: Mode): string {
  const out = emitter.program.name('list');
  const fill = `const ${out} = ${dropsItems(node) ? '[]' : `new Array(${slot.value}.length)`};
    ${emitItems(emitter, node, slot, mode, out, 0)}
    ${emitInside(emitter, node, slot, mode)}`;
  return collection(
    emitter.program,
    slot,
    `${slot.value}.length`,
    fill,
    node.type.kind === 'set' ? `new Set(${out})` : out,
  );
}

export function emitTuple(emitter: Emitter, node: RuleNode, slot: Slot, mode: Mode): string {
  const { program } = emitter;
  const items = node.items ?? [];
  const [out, place] = [program.name('tuple'), program.name('place')];
  const least = minTupleLength(items);
  const most = node.item ? Infinity : items.length;
  const wrongLength = new Site(
    walkRule('tuple', { size: least === most ? least : node.item ? `${least}+` : `${least}–${most}` }),
    node,
  );

  const fixed = items.map((child, index) => {
    const item = childSlot(program, slot, place, String(index));
    if (isExcludable(child))
      throw new DefinitionError('A tuple cannot do without an item, so an `exclude` rule cannot be put on one.');
    // Leaving a blank out would shift the items after it.
    const isMissing =
      mode.form === 'text' && !child.optional
        ? `if (${item.value} === undefined) ${program.fail(new Site(walkRule('required'), child), item)};`
        : '';
    return `if (${index} < ${slot.value}.length) {
      let ${item.value} = ${slot.value}[${index}];
      ${emitValue(emitter, child, item, mode)}
      ${isMissing}
      ${out}.push(${item.value});
    }`;
  });
  const fill = `const ${out} = [], ${place} = ${placeOf(program, node, slot, mode, true)};
    ${fixed.join('\n')}
    ${node.item ? emitItems(emitter, node, slot, mode, out, items.length) : ''}
    ${emitInside(emitter, node, slot, mode)}`;
  return `if (${slot.value}.length < ${least} || ${slot.value}.length > ${most}) ${program.fail(wrongLength, slot)};
    else ${collection(program, slot, `${slot.value}.length`, fill, out)}`;
}

export function emitDictionary(emitter: Emitter, node: RuleNode, slot: Slot, mode: Mode): string {
  const { program } = emitter;
  const [out, keys, key, place] = [
    program.name('dictionary'),
    program.name('keys'),
    program.name('key'),
    program.name('place'),
  ];
  const item = childSlot(program, slot, place, key);
  const isMap = node.type.kind === 'map';
  const fill = `const ${out} = ${isMap ? 'new Map()' : '{}'}, ${place} = ${placeOf(program, node, slot, mode, true)};
    for (const ${key} of ${keys}) {
      if (${program.isFull}) break;
      let ${item.value} = ${slot.value}[${key}];
      ${emitValue(emitter, node.item as RuleNode, item, mode)}
      if (${item.value} !== undefined) ${isMap ? `${out}.set(${key}, ${item.value})` : `${program.bind(setOwn)}(${out}, ${key}, ${item.value})`};
    }
    ${emitInside(emitter, node, slot, mode)}`;
  return `const ${keys} = Object.keys(${slot.value});\n${collection(program, slot, `${keys}.length`, fill, out)}`;
}
