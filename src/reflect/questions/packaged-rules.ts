import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const RULE_PACKAGES = /["'](?:typed-requests|class-validator|class-transformer)["'/]/;

export const namesRulePackage = (text: string): boolean => RULE_PACKAGES.test(text);

const mentionsRules = (file: string): boolean => existsSync(file) && namesRulePackage(readFileSync(file, 'utf8'));

function manifestsAbove(file: string): string[] {
  const folder = dirname(file);
  if (folder === file || folder.endsWith('node_modules')) return [];
  const manifest = join(folder, 'package.json');
  return [...(existsSync(manifest) ? [manifest] : []), ...manifestsAbove(folder)];
}

export const manifestOf = (file: string): string | undefined => manifestsAbove(file)[0];

/**
 * A declaration file shows no decorators. Its classes can have rules only where the code beside it, or its package,
 * uses a library of them. A manifest that the project is under says nothing of the file.
 */
export function mayDeclareRules(declarationFile: string, projectRoot: string): boolean {
  const projects = manifestsAbove(join(projectRoot, 'package.json'));
  const manifests = manifestsAbove(declarationFile).filter((manifest) => !projects.includes(manifest));
  return [declarationFile.replace(/\.d\.([cm]?)ts$/, '.$1js'), ...manifests].some(mentionsRules);
}
