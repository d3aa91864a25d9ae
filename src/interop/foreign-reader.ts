// class-transformer's @Type calls Reflect.getMetadata, and compilers record `design:type` only where it exists.
import 'reflect-metadata';
import { isDataClass } from '../model/class-model.js';
import { Declarations, lineageOf } from '../model/declarations.js';
import type { Class } from '../model/field-type.js';
import type { ForeignReader, MergedProperty } from '../model/merge-layers.js';
import type { Options } from '../model/options.js';
import { auditTransformer } from './audit-transformer.js';
import { auditValidator } from './audit-validator.js';
import { readTransformer } from './read-transformer.js';
import { readValidator } from './read-validator.js';
import { settleProperty } from './settle-property.js';
import { transformerStores } from './transformer-store.js';
import { isCopy, ownValidations } from './validator-store.js';

const isDto = (target: Class): boolean =>
  !isDataClass(target) &&
  lineageOf(target).some(
    (layer) =>
      ownValidations(layer).length > 0 ||
      transformerStores(layer, undefined).some((store) => store._exposeMetadatas.has(layer)),
  );

export function foreignReader(options: Options): ForeignReader {
  const read = (target: Class): Declarations => {
    const declarations = new Declarations();
    const validations = ownValidations(target);
    readValidator(declarations, validations, options);
    auditValidator(declarations, target, validations);
    const original = validations.find((validation) => !isCopy(validation));
    for (const store of transformerStores(target, original)) {
      readTransformer(declarations, target, store, options);
      auditTransformer(declarations, target, store);
    }
    if (options.excludeExtraneousValues && isDto(target)) declarations.exposedOnly = true;
    return declarations;
  };
  return Object.assign(read, { settle: (property: MergedProperty) => settleProperty(property, options) });
}
