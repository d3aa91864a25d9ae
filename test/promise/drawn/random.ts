import { createHash } from 'node:crypto';

/** Draws that a seed repeats. */
export function randomOf(seed) {
  let block = Buffer.alloc(0);
  let offset = 0;
  let blocks = 0;
  function fraction() {
    if (offset === block.length) {
      block = createHash('shake128', { outputLength: 512 }).update(`${seed}/${blocks++}`).digest();
      offset = 0;
    }
    offset += 2;
    return block.readUInt16LE(offset - 2) / 0x10000;
  }
  const between = (min, max) => min + Math.floor(fraction() * (max - min + 1));
  return {
    between,
    chance: (share) => fraction() < share,
    pick: (choices) => choices[between(0, choices.length - 1)],
    several: (min, max, draw) => Array.from({ length: between(min, max) }, () => draw()) as any[],
  };
}
