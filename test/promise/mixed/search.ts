import * as api from 'typed-requests';
import { randomOf } from '../drawn/random';
import { SEED, show, smaller } from '../drawn/trials';
import { buildClass, kitOf, lookup } from './build-class';
import { drawClass } from './draw-class';
import { copyFor, drawInput, mended } from './draw-input';
import { addNewerFeatures } from './newer';
import { allFields, partsOf } from './parts';
import { generated, responder, withGeneration } from './surroundings';

export interface Fault {
  /** What stays the same while the trial is made smaller. */
  readonly fault: string;
  readonly [detail: string]: unknown;
}

export interface Property {
  /** Takes out of a drawn class what the property does not hold for, and adds what it is about. */
  adapt(drawn, random): void;
  /** Whether it holds where the server's value takes the place of what was sent. */
  readonly takesServerValues?: boolean;
  /** Judges an accepted input. It gives a fault, or the number of things that it has checked. */
  check(subject, trial, data): Promise<Fault | number>;
}

const INPUTS_PER_FORM = 6;
const NEEDED =
  /^(?:kind|type|name|base|fields|items?|inner|wire|members|value|rule|call|by|of|as|gives|discriminator|input|output|isImplied)$/;

function simplify({ root }) {
  for (const part of partsOf(root)) {
    // A field that is declared again keeps some traits of the first, which the properties would have to model.
    if (part.parent) part.fields = part.fields.filter(({ name }) => name !== part.parent.fields[0].name);
  }
}

/** A description's class, with what a property does to it. Undefined if the library refuses the class. */
function subjectOf(kit, { root, options }) {
  const classes = new Map();
  const general = { ...options, from: undefined, lookup };
  try {
    const type = buildClass(kit, root, classes);
    const respond = responder(api, type, general);
    api.handle(type, () => {}, general);
    const parse = (input, from?) => api.safeParse(type, copyFor(kit, input), { ...general, from });
    return { kit, type, classes, parse, respond };
  } catch (error) {
    if (error instanceof api.DefinitionError) return undefined;
    throw error;
  }
}

async function run(property, subject, trial) {
  const { data, error } = await subject.parse(trial.input, trial.options.from);
  if (error) return { issues: error.issues, verdict: 0 };
  const threw = (thrown) => ({ fault: `throws ${String(thrown).replace(/".*/s, '')}`, thrown: String(thrown) });
  return { verdict: await property.check(subject, trial, data).catch(threw) };
}

/** An empty class, or a rule that names a field which is gone, would fail for reasons of its own. */
function isWhole(root) {
  const fields = allFields(root);
  const named = JSON.stringify(fields.map(({ rules }) => rules)).match(/[a-z]+Key/g) ?? [];
  return (
    named.every((other) => fields.some(({ name }) => name === other)) &&
    [...partsOf(root)].every((part) => (part.fields ?? part.members ?? part.items)?.length !== 0)
  );
}

function* smallerTrials(trial) {
  for (const root of smaller(trial.root, (key) => NEEDED.test(key))) if (isWhole(root)) yield { ...trial, root };
  for (const options of smaller(trial.options, () => false)) yield { ...trial, options };
  for (const input of smaller(trial.input, (key) => key === 'index')) yield { ...trial, input };
}

async function shrink(property, kit, trial, found) {
  for (const each of smallerTrials(trial)) {
    // Leaving a part out may give a description that cannot be built.
    const attempt = withGeneration(trial.generatesCode, async () => run(property, subjectOf(kit, each), each));
    const { verdict } = await attempt.catch(() => ({ verdict: undefined }));
    if (verdict?.fault === found.fault) return shrink(property, kit, each, verdict);
  }
  return { ...found, ...trial };
}

/** Tries a property on drawn classes, every other one without code generation. `failure` shows the first fault. */
export async function search(property: Property, classes: number, first = 0) {
  const kit = await kitOf(api);
  const counts = { classes: 0, inputs: 0, accepted: 0, checks: 0, generated: -generated.count };

  async function tryClass(index, generatesCode) {
    const random = randomOf(`${SEED}:${index}`);
    const drawn = drawClass(random);
    simplify(drawn);
    property.adapt(drawn, random);
    addNewerFeatures(drawn, random, property.takesServerValues);
    const subject = subjectOf(kit, drawn);
    if (subject === undefined) return undefined;
    counts.classes++;
    for (const options of [drawn.options, { ...drawn.options, from: 'form' }]) {
      let last: any;
      for (let turn = 0; turn < INPUTS_PER_FORM; turn++) {
        const fresh = drawInput(random, drawn.root, options, last?.issues ? 0 : random.pick([0, 0.05, 0.15]));
        const input = last?.issues ? mended(last.input, last.issues, fresh) : fresh;
        const trial = { root: drawn.root, options, input, generatesCode, choice: random.between(0, 9999) };
        const { issues, verdict } = await run(property, subject, trial);
        if (typeof verdict !== 'number') return { trial, verdict };
        counts.inputs++;
        counts.checks += verdict;
        if (!issues) counts.accepted++;
        last = { input, issues };
      }
    }
    return undefined;
  }

  for (let index = first; index < classes; index++) {
    const generatesCode = index % 2 === 0;
    const found = await withGeneration(generatesCode, () => tryClass(index, generatesCode));
    if (found) {
      const smallest = await shrink(property, kit, found.trial, found.verdict);
      return { counts, index, failure: `Seed ${SEED}, class ${index}:\n${show(smallest)}` };
    }
    // Warnings wait for a turn of the event loop.
    await new Promise(setImmediate);
  }
  counts.generated += generated.count;
  return { counts };
}
