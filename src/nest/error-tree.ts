import type { ValidationError as FieldError } from 'class-validator';
import { keysOfIssue, type ValidationError } from '../errors/validation-error.js';
import { getOwn } from '../values/objects.js';

/** Our issues as the tree of errors that class-validator gives an `exceptionFactory`. */
export function errorTree({ issues }: ValidationError, sent: unknown, withValues: boolean): FieldError[] {
  // Not `import()`, which Jest cannot run.
  const { ValidationError: Node } = require('class-validator') as { ValidationError: typeof FieldError };
  const roots: FieldError[] = [];
  for (const issue of issues) {
    const keys = keysOfIssue(issue);
    // There, a constraint with `each` fails at its list.
    const path = typeof keys.at(-1) === 'number' && issue.rule !== 'object' ? keys.slice(0, -1) : keys;
    let [level, value] = [roots, sent];
    let node: FieldError | undefined;
    for (const key of path.length > 0 ? path : ['']) {
      const property = String(key);
      value = key === '' ? value : getOwn(value, key);
      node = level.find((each) => each.property === property);
      if (node === undefined) {
        node = Object.assign(new Node(), { property, children: [] });
        level.push(node);
      }
      level = node.children as FieldError[];
    }
    Object.assign(node as FieldError, withValues && { value }, {
      constraints: { [issue.rule]: issue.message, ...node?.constraints },
    });
  }
  return roots;
}
