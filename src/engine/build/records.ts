import { recordsOf } from '../../rules/load.js';
import { type Dictionary, setOwn } from '../../values/objects.js';
import type { Run } from '../run.js';
import { spare } from './freeze.js';

/** Instances are made with their keys, as rules may ask for them before any record is found. */
export function putRecordsIn(run: Run): void {
  for (const [instance, { name, load }] of run.keyed?.splice(0) ?? []) {
    if (load === undefined) continue;
    const { byKey } = run.cached(recordsOf, load);
    const keys = (load.each ? instance[name] : [instance[name]]) as unknown[];
    // A key whose rules were switched off has no record, and must not stand in for one.
    if (!keys.every((key) => byKey.has(key))) delete (instance as Dictionary)[name];
    else {
      const records = keys.map((key) => spare(byKey.get(key)));
      setOwn(instance, name, load.each ? records : records[0]);
    }
  }
}
