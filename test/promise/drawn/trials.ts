import { inspect, isDeepStrictEqual } from 'node:util';
import { audit, isFault } from './audit';
import { buildClass } from './build-class';
import { drawClass } from './draw-class';
import { drawInput } from './draw-input';
import { objections } from './ideal';
import { randomOf } from './random';

/** For a longer search: `SEED=7 CLASSES=50000 npx vitest run --project unit test/promise/promise.property.test.ts`. */
export const SEED = process.env.SEED ?? '1';
export const classCount = (usual) => Number(process.env.CLASSES ?? usual);

const INPUTS_PER_FORM = 5;

/** The trials of one drawn class, with JSON and with text. Each is `{ root, options, input }`. */
export function drawTrials(api, seed, linked?) {
  const random = randomOf(seed);
  const drawn = drawClass(random, linked);
  const { root } = drawn;
  const Class = buildClass(api, root);
  const trials = [drawn.options, { ...drawn.options, from: 'form' }].flatMap((options) =>
    Array.from({ length: INPUTS_PER_FORM }, () => ({ root, options, input: drawInput(random, root, options) })),
  );
  return { Class, trials };
}

/** How the library keeps its promise on one trial. `fault` names the part that it broke. */
export function judge(api, trial, Class = buildClass(api, trial.root)) {
  const { root, options } = trial;
  const input = structuredClone(trial.input);
  let result: any;
  try {
    result = api.safeParseSync(Class, input, options);
  } catch (error) {
    return { fault: 'throws', detail: String(error) };
  }
  if (!isDeepStrictEqual(input, trial.input)) return { fault: 'changes its input', detail: input };
  if (!result.success) {
    const isValid = objections(trial).length === 0;
    return isValid ? { fault: 'refuses valid input', detail: result.error.errors } : { isAccepted: false };
  }
  const broken = audit(root, input, result.data, { options, path: [] }).find(isFault);
  return { isAccepted: true, fault: broken?.kind, detail: { broken, got: result.data } };
}

/** Copies of plain data with one part less. The parts that `isNeeded` names stay. */
export function* smaller(value, isNeeded) {
  if (typeof value !== 'object' || value === null) return;
  const withPart = (key, part) => Object.assign(Array.isArray(value) ? [...value] : { ...value }, { [key]: part });
  for (const key of Object.keys(value)) {
    if (Array.isArray(value)) yield value.toSpliced(Number(key), 1);
    else if (!isNeeded(key)) yield Object.fromEntries(Object.entries(value).filter(([each]) => each !== key));
  }
  for (const key of Object.keys(value)) {
    if (key !== 'args' && key !== 'values') for (const part of smaller(value[key], isNeeded)) yield withPart(key, part);
  }
}

const NEEDED = /^(?:kind|type|name|fields|rules|items?|members|values?|args|other|by|foreign|each|tag)$/;

/** A trial whose rules still name fields that it has, and whose conditional fields may still be absent. */
function isWellFormed(type, known: string[] = []) {
  if (!type.fields) {
    const parts = type.members ?? type.items ?? (type.item ? [type.item] : []);
    if (type.tag && parts.some(({ fields }) => fields?.every(({ name }) => name !== type.tag))) return false;
    return parts.length >= (type.members || type.items ? 2 : 0) && parts.every((part) => isWellFormed(part, known));
  }
  if (type.kind === 'class' && type.fields.length === 0) return false;
  const names = [...known];
  return type.fields.every((field) => {
    const links = [...field.rules, field.validateIf].filter((rule) => rule?.other);
    const isConditional = field.validateIf || links.some(({ name }) => /_(?:if|unless|with)/.test(name));
    const mayLack = field.optional || field.nullable || field.default !== undefined || field.type.kind === 'boolean';
    const isRight = links.every(({ other }) => names.includes(other)) && isWellFormed(field.type, names);
    names.push(field.name, ...(field.type.fields ?? []).map(({ name }) => `${field.name}.${name}`));
    return isRight && (mayLack || !isConditional);
  });
}

function* smallerTrials(trial) {
  for (const root of smaller(trial.root, (key) => NEEDED.test(key))) if (isWellFormed(root)) yield { ...trial, root };
  for (const options of smaller(trial.options, () => false)) yield { ...trial, options };
  for (const input of smaller(trial.input, () => false)) yield { ...trial, input };
}

/** The smallest trial, of those found by leaving parts out, for which `fails` is still true. */
export function shrink(trial, fails) {
  for (const each of smallerTrials(trial)) if (fails(each)) return shrink(each, fails);
  return trial;
}

export const show = (value) => inspect(value, { depth: null, breakLength: 160, compact: 9 });
