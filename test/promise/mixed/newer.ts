// The released build is asked about the same drawn classes, so what it does not have is put in afterwards.
import { isScalar } from './draw-class';
import { allFields, partsOf } from './parts';

const isBare = (field) => !(field.step || field.hasDefault || field.constraint || field.isImplied || field.ignored);

/** Days, computed getters, and the other ways for a field to be hidden. A record here is its own key. */
export function addNewerFeatures({ root }, { chance, pick }, takesServerValues = false) {
  const fields = allFields(root);
  for (const shape of partsOf(root)) {
    if (shape.getter?.as === 'getter' && chance(0.5)) shape.getter.as = 'computed';
    for (const field of (shape.fields ?? []).filter(isBare)) {
      if (field.type.kind === 'date' && !field.rules && chance(0.4)) field.type = { kind: 'day' };
      if (field.hidden !== 'Hidden' || fields.indexOf(field) !== fields.lastIndexOf(field)) continue;
      const mayBeServers = takesServerValues && !field.rules && field.optional;
      field.hidden = pick([
        'Hidden',
        'unless',
        ...(isScalar(field.type) ? ['load'] : []),
        ...(mayBeServers ? ['server'] : []),
      ]);
    }
  }
}
