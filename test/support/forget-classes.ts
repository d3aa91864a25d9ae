import { getMetadataStorage } from 'class-validator';

/** class-validator goes through every class that it knows for each object, so thousands of drawn ones must not stay. */
export function forgettingClasses(work) {
  const { validationMetadatas } = getMetadataStorage() as any;
  return (...args) => {
    const known = new Set(validationMetadatas.keys());
    try {
      work(...args);
    } finally {
      for (const target of validationMetadatas.keys()) if (!known.has(target)) validationMetadatas.delete(target);
    }
  };
}
