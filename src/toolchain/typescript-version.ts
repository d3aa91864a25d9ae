/** The transform uses the API that TypeScript 7.1 added. Everything else in the package works without it. */
export function requireTypeScriptApi(): void {
  let version: string | undefined;
  try {
    version = require('typescript/package.json').version;
  } catch {
    version = undefined;
  }
  const [major = 0, minor = 0] = (version ?? '').split('.').map(Number);
  if (major > 7 || (major === 7 && minor >= 1)) return;
  const found = version ? `this project has ${version}` : 'it is not installed';
  throw new Error(
    `typed-requests reads types from the source with TypeScript 7.1 or later, but ${found}. Run \`npm install --save-dev typescript@7\`, or leave the transform out and declare each field with @Field(type).`,
  );
}
