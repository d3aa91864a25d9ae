import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { parse } from 'cjs-module-lexer';
import { isTypeScript } from '../files.js';

interface Sources {
  compile(path: string): string;
  resolve(specifier: string, importer: string, askNode: (specifier: string) => string): string;
}

function exportedNames(compiler: Sources, entry: string): Set<string> {
  const names = new Set<string>();
  const files = new Set([entry]);
  for (const path of files) {
    const code = isTypeScript(path) ? compiler.compile(path) : undefined;
    try {
      const { exports, reexports } = parse(code ?? readFileSync(path, 'utf8'));
      for (const name of exports) names.add(name);
      const askNode = createRequire(path).resolve;
      for (const specifier of reexports)
        files.add(code ? compiler.resolve(specifier, path, askNode) : askNode(specifier));
    } catch {
      // As in Node, what cannot be read or found has no names. Running the file reports a real fault.
    }
  }
  names.delete('default');
  return names;
}

/**
 * An ES module that stands for a CommonJS file under `import`. Node would look for the names in the TypeScript on
 * disk, and if it is handed the JavaScript, it runs that with a lesser `require`.
 */
export function facadeOf(compiler: Sources, path: string): string {
  const names = [...exportedNames(compiler, path)].map((name) => JSON.stringify(name));
  return `import { createRequire } from 'node:module';
const exported = createRequire(import.meta.url)(${JSON.stringify(path)});
const { ${names.map((name, index) => `${name}: $${index}`)} } = exported ?? {};
export { exported as default, ${names.map((name, index) => `$${index} as ${name}`)} };`;
}
