import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import Module from 'node:module';
import { join } from 'node:path';
import { type FileSystemCallbacks, serverFS } from 'typescript/fs';
import { normalise, readText } from '../files.js';

interface PnpApi {
  resolveToUnqualified(request: string, issuer: string, options: { considerBuiltins: boolean }): string;
  findPackageLocator(path: string): object | null;
  getPackageInformation(locator: object): { packageDependencies: Map<string, unknown> };
}

const IN_PACKAGE = /^(.*\/)node_modules\/((?:@[^/]+\/)?[^/@][^/]*)(.*)$/;
const PACKAGES_FOLDER = /^(.*\/)node_modules(?:\/(@[^/]+))?$/;

/**
 * Yarn's Plug'n'Play has no `node_modules`, and keeps packages in archives that only this process can read. So the
 * compiler asks us for its files, and is shown a `node_modules` in every folder, with what may be imported there.
 */
export function plugAndPlayFiles(): FileSystemCallbacks | undefined {
  const pnp = (Module as { findPnpApi?(path: string): PnpApi | null }).findPnpApi?.(`${process.cwd()}/`);
  if (!pnp) return undefined;

  const located = (path: string): string => {
    const [, issuer = '', name, rest = ''] = IN_PACKAGE.exec(path) ?? [];
    if (name === undefined || existsSync(`${issuer}node_modules/${name}`)) return path;
    try {
      return join(pnp.resolveToUnqualified(name, issuer, { considerBuiltins: false }), rest);
    } catch {
      // It is no dependency of that folder's package.
      return path;
    }
  };
  const statsOf = (path: string) => (existsSync(located(path)) ? statSync(located(path)) : undefined);
  const namesIn = (issuer: string, scope: string): string[] => {
    const locator = pnp.findPackageLocator(issuer);
    const names = locator ? [...pnp.getPackageInformation(locator).packageDependencies.keys()] : [];
    return names.filter((name) => name.startsWith(`${scope}/`)).map((name) => name.slice(scope.length + 1));
  };

  return {
    directoryExists: (path) => PACKAGES_FOLDER.test(path) || statsOf(path)?.isDirectory() === true,
    fileExists: (path) => statsOf(path)?.isFile() === true,
    readFile: (path) => (statsOf(path)?.isFile() ? readText(located(path)) : undefined),
    realpath: (path) => (statsOf(path) ? normalise(realpathSync(located(path))) : path),
    getAccessibleEntries(path) {
      const [, issuer = '', scope] = PACKAGES_FOLDER.exec(path) ?? [];
      if (scope) return { files: [], directories: namesIn(issuer, scope), symlinks: undefined };
      const names = statsOf(path)?.isDirectory() ? readdirSync(located(path)) : [];
      const files = names.filter((name) => statsOf(`${path}/${name}`)?.isFile());
      const directories = names.filter((name) => statsOf(`${path}/${name}`)?.isDirectory());
      return { files, directories, symlinks: undefined };
    },
    stat: serverFS.fakeStat,
    writeFile: serverFS.useOS,
    removeFile: serverFS.useOS,
  };
}
