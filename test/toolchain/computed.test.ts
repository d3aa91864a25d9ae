import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { project, REGISTER, tsconfig } from '../support/projects';

test.each([true, false])('@Computed compiles and runs (experimentalDecorators: %s)', (experimentalDecorators) => {
  const { must } = project({
    'tsconfig.json': tsconfig({ experimentalDecorators, noEmit: true }),
    'a.ts': `import { Computed, Data, Field, Hidden, MapName, toPlain } from 'typed-requests';
      class Name extends Data {
        first!: string;
        @Hidden() last!: string;
        @Computed() get since(): Date { return new Date(0); }
        @Computed() @MapName('short') get initials() { return [this.first.charAt(0), this.last.charAt(0)]; }
      }
      class Plain {
        @Field(Number) n = 2;
        @Computed() @Field(Number) get twice(): number { return this.n * 2; }
      }
      console.log(JSON.stringify([Name.from({ first: 'Ann', last: 'Lee', since: 1 }), toPlain(new Plain())]));`,
  });
  expect(must('node', resolve('node_modules/typescript/bin/tsc'))).toBe('');
  expect(JSON.parse(must('node', ...REGISTER, 'a.ts'))).toEqual([
    { first: 'Ann', since: '1970-01-01T00:00:00.000Z', short: ['A', 'L'] },
    { n: 2, twice: 4 },
  ]);
});
