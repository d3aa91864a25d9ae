import type { MergedProperty } from '../model/merge-layers.js';
import { applyNaming } from '../model/naming.js';
import {
  hasRule,
  isDemanded,
  isExcludable,
  isSilencedWhenAbsent,
  isSwitchable,
  type RuleNode,
  type Shape,
  type ShapeField,
} from './rule-set.js';

/** A property that output has. */
export interface WrittenField {
  readonly key: string;
  readonly property: Readonly<MergedProperty>;
  /** Undefined for what is only exposed, such as a getter. Nothing states its type. */
  readonly node?: RuleNode;
  /** Every valid instance has it, so a value without it does not fit. */
  readonly isRequired: boolean;
}

function isAlwaysHeld({ node, model }: ShapeField): boolean {
  if (isSwitchable(model) || isExcludable(node) || isSilencedWhenAbsent(node)) return false;
  const isFilledIn = Boolean(model.hasDefault) || hasRule(node, 'nullable') || node.type.kind === 'boolean';
  return isDemanded(node) || (isFilledIn && !node.optional);
}

const known = new WeakMap<Shape, readonly WrittenField[]>();

/** What a shape writes, in order. `toPlain`, responses and output schemas all go by this. */
export function writtenFields(shape: Shape): readonly WrittenField[] {
  let written = known.get(shape);
  if (written === undefined) {
    const fields = shape.fields
      .filter(({ model }) => !model.hidden && !model.computed)
      .map((field) => ({
        key: field.outputName,
        property: field.model,
        node: field.node,
        isRequired: isAlwaysHeld(field),
      }));
    const exposed = (shape.model?.outputOnly ?? []).map((property) => ({
      key: property.outputName ?? applyNaming(property.name, shape.options.naming),
      property,
      isRequired: false,
    }));
    written = [...fields, ...exposed];
    known.set(shape, written);
  }
  return written;
}
