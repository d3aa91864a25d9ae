import { Field, Rules, rulesOf, t } from 'typed-requests';
import { jsonSchemaOf } from 'typed-requests/openapi';
import { expect, test } from 'vitest';
import { failed } from '../support/check';

@Rules({ 'children.*.name': 'max:3' })
class Tree {
  @Field(String) name!: string;
  @Field(
    t.array(() => Tree),
    { optional: true },
  )
  children?: Tree[];
}

test('a class may give a rule to the objects of its own kind inside it', () => {
  const tree = (name) => ({ name: 'The root', children: [{ name: 'a', children: [{ name }] }] });
  expect(failed(Tree, tree('abc'))).toEqual({});
  expect(failed(Tree, tree('abcd'))).toEqual({ 'children.0.children.0.name': ['max'] });
  expect(rulesOf(Tree)['children.*.name']).toContain('max:3');

  const { properties, $defs } = jsonSchemaOf(Tree) as any;
  expect(properties.name.maxLength).toBeUndefined();
  expect(Object.values<any>($defs).map((child) => child.properties.name.maxLength)).toEqual([3]);
});
