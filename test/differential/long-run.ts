// npm run test:differential -- [inputs] [seed] [first class]
import { comparer, reproduction } from './compare';
import { NO_HISTORY, releasedBuild } from './released-build';

const INPUTS_PER_CLASS = 200;

// Many answers are errors, and no trace is compared.
Error.stackTraceLimit = 0;

async function main([inputs = '1000000', seed = '1', first = '0']: string[]) {
  if (!(Number(inputs) > 0 && Number(first) >= 0)) throw new Error('The arguments are: [inputs] [seed] [first class]');
  const folder = releasedBuild();
  if (folder === undefined) return console.warn(NO_HISTORY);

  const { compareClass, counts, differences } = await comparer(folder, seed, INPUTS_PER_CLASS);
  for (let index = Number(first); counts.inputs < Number(inputs); index++) {
    await compareClass(index);
    // Warnings wait for a turn of the event loop, and hold their classes until then.
    await new Promise(setImmediate);
    if (counts.classes % 1000 === 0) console.error(`${counts.inputs} inputs, ${differences.count} differences`);
  }

  for (const found of differences.first)
    console.log(`${reproduction(found)}\nAgain: npm run test:differential -- 1 ${seed} ${found.classIndex}\n`);
  console.log(
    `Seed ${seed}: ${counts.classes} classes (${counts.refusedClasses} refused), ${counts.inputs} inputs`,
    `(${counts.validInputs} valid), ${counts.answers} answers, ${differences.count} differences,`,
    `in ${Math.round(process.uptime())} s.`,
  );
  for (const [aspect, count] of Object.entries(differences.byAspect)) console.log(`  ${count} in ${aspect}`);
  for (const [name, count] of Object.entries(differences.allowed)) console.log(`  ${count} allowed: ${name}`);
  if (differences.count > 0) process.exitCode = 1;
}

main(process.argv.slice(2));
