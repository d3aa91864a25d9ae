import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import * as todayApi from 'typed-requests';
import * as todaySchemas from 'typed-requests/openapi';
import { buildClass as buildLinked } from '../promise/drawn/build-class';
import { drawClass as drawLinked } from '../promise/drawn/draw-class';
import { drawInput as drawLinkedInput } from '../promise/drawn/draw-input';
import { randomOf } from '../promise/drawn/random';
import { buildClass, kitOf, lookup } from '../promise/mixed/build-class';
import { drawClass } from '../promise/mixed/draw-class';
import { drawInput, mended } from '../promise/mixed/draw-input';
import { generated, withGeneration } from '../promise/mixed/surroundings';
import { ALLOWED, type Difference, REWORDED } from './allowed';
import { type Answers, Side } from './side';
import { snapshot } from './snapshot';

/** The second family is narrower, but rich in rules that name other fields, and in unions of objects. Its inputs are slow to draw. */
const FAMILIES = {
  mixed: { drawClass, drawInput, build: buildClass, maxInputs: Infinity },
  linked: {
    drawClass: drawLinked,
    drawInput: drawLinkedInput,
    build: ({ api }, root) => buildLinked(api, root),
    maxInputs: 40,
  },
};

export interface Found extends Difference {
  /** With the run's seed, it draws this class again. */
  readonly classIndex: number;
  readonly generatesCode: boolean;
}

async function kitFor(api, { jsonSchemaOf, openApi }) {
  return { ...(await kitOf(api)), jsonSchemaOf, openApi };
}

/** Asks the same of today's library and of the released build in `folder`, class by class. */
export async function comparer(folder: string, seed: string, inputsPerClass: number) {
  const load = createRequire(`${folder}/`);
  const kits = [
    await kitFor(load('./dist/index.js'), load('./dist/openapi.js')),
    await kitFor({ ...todayApi }, todaySchemas),
  ];
  const counts = { classes: 0, refusedClasses: 0, inputs: 0, validInputs: 0, answers: 0, generatedToday: 0 };
  const differences = { count: 0, byAspect: {}, allowed: {}, first: [] as Found[] };
  /** How often each aspect gave a value, and how often it threw. */
  const aspects: Record<string, { gave: number; threw: number }> = {};

  function record(found: Found) {
    const reworded = REWORDED.find(({ without }) => {
      Object.assign(found, { released: without(found.released, found), today: without(found.today, found) });
      return found.released === found.today;
    });
    const allowed = reworded ?? ALLOWED.find(({ covers }) => covers(found));
    const [tally, name] = allowed ? [differences.allowed, allowed.name] : [differences.byAspect, found.aspect];
    tally[name] = (tally[name] ?? 0) + 1;
    if (allowed) return;
    differences.count++;
    // The smallest few read best.
    if (tally[name] > 200) return;
    const size = ({ root, today }) => JSON.stringify(root).length + today.length;
    const bySize = [...differences.first, found].sort((one, other) => size(one) - size(other));
    differences.first = bySize
      .filter((each) => each === bySize.find(({ aspect }) => aspect === each.aspect))
      .slice(0, 8);
  }

  async function compareClass(classIndex: number, generatesCode: boolean) {
    const random = randomOf(`${seed}:${classIndex}`);
    const family = FAMILIES[random.chance(0.15) ? 'linked' : 'mixed'];
    const drawn: any = family.drawClass(random);
    const { root } = drawn;
    const general = drawn.isAsync ? { ...drawn.options, lookup } : drawn.options;
    const [released, today] = kits.map((kit) => new Side(kit, drawn, general));

    function compare(before: Answers, now: Answers, options, input?, value?: () => string) {
      for (const aspect in { ...before, ...now }) {
        const [released = 'not asked', today = 'not asked'] = [before[aspect], now[aspect]];
        counts.answers++;
        aspects[aspect] ??= { gave: 0, threw: 0 };
        aspects[aspect][released.startsWith('throws') ? 'threw' : 'gave']++;
        if (released !== today)
          record({ aspect, released, today, root, options, input, value: value?.(), classIndex, generatesCode });
      }
    }

    async function compareInput(input, options, isThorough) {
      const before = await released.parse(input, options);
      const generatedBefore = generated.count;
      const now = await today.parse(input, options);
      counts.generatedToday += generated.count - generatedBefore;
      counts.inputs++;
      const [parsedBefore, parsedNow] = [before, now].map((result) =>
        'thrown' in result ? `throws ${snapshot(result.thrown)}` : snapshot(result),
      );
      compare({ parse: parsedBefore }, { parse: parsedNow }, options, input);
      if (isThorough && random.chance(0.1))
        compare(released.hydrate(input, options), today.hydrate(input, options), options, input);
      if (before.success) counts.validInputs++;
      // Values that differ already would differ in every output too.
      if (!isThorough || !before.success || parsedBefore !== parsedNow) return before;

      const numbers = random.several(3, 3, () => random.between(0, 9999));
      if (random.chance(0.5)) {
        const written = released.write(before.data, numbers);
        compare(written, today.write(now.data, numbers, written.storing), options, input);
      } else {
        const { answers, value } = released.writeHeld(before.data, numbers);
        compare(answers, today.writeHeld(now.data, numbers).answers, options, input, value);
      }
      return before;
    }

    const described = released.describe(family.build);
    compare(described, today.describe(family.build), general);
    counts.classes++;
    const isRefused = !released.isBuilt || described.rulesOf.startsWith('throws');
    if (isRefused) counts.refusedClasses++;
    if (!released.isBuilt || !today.isBuilt) return;

    for (const options of [general, { ...general, from: random.pick(['form', 'query']) }]) {
      // A call without options takes a way of its own.
      const given = Object.keys(options).length > 0 ? options : undefined;
      let last: any;
      for (let index = 0; index < (isRefused ? 1 : Math.min(inputsPerClass, family.maxInputs) / 2); index++) {
        const isMending = last?.issues && random.chance(0.7);
        const fresh = family.drawInput(random, root, options, isMending ? 0 : random.pick([0, 0.05, 0.1, 0.25]));
        const input = isMending ? mended(last.input, last.issues, fresh) : fresh;
        // Output costs more than reading, and a class's valid values soon repeat.
        const isThorough = index < 15 || random.chance(0.1);
        last = { input, issues: (await compareInput(input, given, isThorough)).error?.issues };
      }
    }
  }

  return {
    counts,
    aspects,
    differences,
    compareClass(index: number) {
      const generatesCode = index % 3 !== 0;
      return withGeneration(generatesCode, () => compareClass(index, generatesCode));
    },
  };
}

const show = (value) => inspect(value, { depth: null, breakLength: 140, compact: 9, maxStringLength: 200 });

export function reproduction({
  aspect,
  released,
  today,
  root,
  options,
  input,
  value,
  classIndex,
  generatesCode,
}: Found) {
  let at = 0;
  while (released[at] === today[at]) at++;
  const from = Math.max(0, at - 300);
  const excerpt = (text) => `${from > 0 ? '…' : ''}${text.slice(from, at + 500)}`;
  return [
    `Class ${classIndex}, code generation ${generatesCode ? 'on' : 'off'}: "${aspect}" differs.`,
    `released: ${excerpt(released)}`,
    `today:    ${excerpt(today)}`,
    `options:  ${show(options)}`,
    `input:    ${show(input)}`,
    ...(value ? [`value:    ${value}`] : []),
    `class:    ${show(root)}`,
  ].join('\n');
}
