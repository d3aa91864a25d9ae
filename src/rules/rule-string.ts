import { DefinitionError } from '../errors/definition-error.js';

export interface WrittenRule {
  readonly name: string;
  readonly args: string[];
}

const TAKES_PATTERN = ['regex', 'not_regex'];

/** The index after a pattern, which may hold `|` and `,`: its closing delimiter, then flags, then `|` or the end. */
function endOfPattern(text: string, start: number): number {
  let inClass = false;
  for (let index = start + 1; index < text.length; index++) {
    const character = text[index];
    if (character === '\\') index++;
    else if (character === '[' || character === ']') inClass = character === '[';
    else if (character === text[start] && !inClass) {
      const flags = /^[a-z]*(?=\||$)/.exec(text.slice(index + 1));
      if (flags) return index + 1 + flags[0].length;
    }
  }
  return text.length;
}

/** Arguments are separated by commas. In double quotes they may hold `,` and `|`, and `""` for a quote. */
function readArguments(text: string, start: number): [args: string[], end: number] {
  const argument = /"((?:[^"]|"")*)"(?=[,|]|$)|([^,|]*)/y;
  const args: string[] = [];
  let index = start - 1;
  do {
    argument.lastIndex = index + 1;
    const [, quoted, bare = ''] = argument.exec(text) as RegExpExecArray;
    if (bare.startsWith('"')) throw new DefinitionError(`The rule string "${text}" has a quote that is not closed.`);
    args.push(quoted?.replaceAll('""', '"') ?? bare);
    index = argument.lastIndex;
  } while (text[index] === ',');
  return [args, index];
}

/** Splits `required|in:a,"b,c"|regex:/^x|y$/` into its rules. */
export function parseRuleString(text: string): WrittenRule[] {
  const rules: WrittenRule[] = [];
  const nameAt = /[^:|]*/y;
  for (let index = 0; index < text.length; index++) {
    nameAt.lastIndex = index;
    const name = (nameAt.exec(text) as RegExpExecArray)[0].trim();
    index = nameAt.lastIndex;
    let args: string[] = [];
    if (text[index] === ':' && TAKES_PATTERN.includes(name)) {
      const end = endOfPattern(text, index + 1);
      [args, index] = [[text.slice(index + 1, end)], end];
    } else if (text[index] === ':' && (text[index + 1] ?? '|') === '|') index++;
    else if (text[index] === ':') [args, index] = readArguments(text, index + 1);
    if (name !== '' || args.length > 0) rules.push({ name, args });
  }
  return rules;
}
