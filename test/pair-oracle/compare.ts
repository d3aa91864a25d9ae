import { isDeepStrictEqual } from 'node:util';
import { HttpException, ValidationPipe } from '@nestjs/common';
import { defaultMetadataStorage } from 'class-transformer/cjs/storage';
import { getMetadataStorage, useContainer } from 'class-validator';
import { TypedRequestPipe } from 'typed-requests/nest';
import { settingsOf } from '../../src/nest/pipe-options';
import { ruleSetOf } from '../../src/rule-set/rule-set-cache';
import { differencesOf } from '../../src/toolchain/command/differences';
import { randomOf } from '../promise/drawn/random';
import { held } from '../support/pair';
import { classify } from './classify';
import { classOf, drawPlan, drawValues, optionsOf } from './draw-dto';

/** `data`, or `refused`, or what else was thrown. */
async function through(pipe, metatype, type, input) {
  try {
    return { data: held(await pipe.transform(structuredClone(input), { type, metatype })) };
  } catch (error) {
    return error instanceof HttpException ? { refused: true } : { threw: String(error) };
  }
}

// class-validator's own container searches a list of every constraint that it has made.
const instances = new WeakMap();
useContainer({ get: (Class) => instances.get(Class) ?? instances.set(Class, new Class()).get(Class) });

const stores = [
  (getMetadataStorage() as any).validationMetadatas,
  (getMetadataStorage() as any).constraintMetadatas,
  ...Object.values(defaultMetadataStorage).filter((part) => part instanceof Map),
];

/** The differences that `check` names for the drawn field. */
export function namedFor(Class, plan) {
  const { shape } = ruleSetOf(Class, undefined, settingsOf(optionsOf(plan)).options).root;
  return differencesOf(shape as any).flatMap(([name, properties]) => (properties.includes('a') ? [name] : []));
}

/** Compares the two pipes on one drawn class. Each difference has the names of the rules that explain it, if any do. */
export async function differencesIn(seed, index) {
  const known = stores.map((store) => new Set(store.keys()));
  const random = randomOf(`${seed} ${index}`);
  const plan = drawPlan(random);
  const Class = classOf(plan);
  const place = random.chance(0.6) ? 'body' : 'query';
  const [theirPipe, ourPipe] = [ValidationPipe, TypedRequestPipe].map((Pipe) => new Pipe(optionsOf(plan)));
  const key = plan.exposure === 'rename' ? 'b' : 'a';
  const cases: any[] = [];
  for (const sent of drawValues(random, plan, place)) {
    const others = random.pick([{ mode: 'on' }, { undeclared: 'x' }]);
    const inputWith = (value) => (value === undefined ? others : { ...others, [key]: value });
    const ask = (value, Asked = Class) => through(theirPipe, Asked, place, inputWith(value));
    const [theirs, ours] = [await ask(sent), await through(ourPipe, Class, place, inputWith(sent))];
    const found = { plan, place, others, sent, theirs, ours };
    const isSame = isDeepStrictEqual(theirs, ours);
    cases.push({ ...found, isSame, rules: isSame ? [] : await classify(found, Class, ask, namedFor(Class, plan)) });
  }
  // The libraries go through every class that they know, so thousands of drawn ones must not stay.
  const forget = () => {
    for (const [at, store] of stores.entries())
      for (const each of store.keys()) if (!known[at].has(each)) store.delete(each);
  };
  return { cases, Class, plan, forget };
}
