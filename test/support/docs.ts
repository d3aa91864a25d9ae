import { readFileSync } from 'node:fs';

export const codeBlocks = (page, language = 'ts') =>
  [...readFileSync(page, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(
    ([, code]) => code,
  );
