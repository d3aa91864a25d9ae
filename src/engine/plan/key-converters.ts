import type { Converter } from '../../kinds/kind.js';
import { scalarKind } from '../../kinds/kind-of.js';
import { membersOf, type RuleNode } from '../../rule-set/rule-set.js';
import { remembering } from '../../values/remember.js';
import { Refusal, wrongType } from '../../wire/refusal.js';
import { FROM_TEXT, type Mode } from '../mode.js';
import { converterFor } from './converters.js';

function bareKeyConverter({ type, wire }: RuleNode, mode: Mode): Converter {
  if (type.kind !== 'instance' || wire === undefined || mode.form === 'held')
    return converterFor({ type, rules: [], optional: false }, mode);
  const fromText = keyConverterFor(wire, mode);
  return (key, zone) => {
    const sent = fromText(key, zone);
    return sent instanceof Refusal ? sent : (scalarKind(type.kind)?.revive?.(sent, type) ?? wrongType);
  };
}

const convertersOf = remembering((_node: RuleNode): Converter[] => []);

/** A key is text in every form of input, and is never trimmed. A map that the app passes in has its keys in their type. */
export function keyConverterFor(node: RuleNode, { form, trusted }: Mode): Converter {
  const byMode = convertersOf(node);
  const index = form === 'held' ? 2 : Number(trusted);
  if (byMode[index] === undefined) {
    const inForm = (mode: Mode): Converter[] => membersOf(node).map((member) => bareKeyConverter(member, mode));
    const [text, held] = [inForm({ ...FROM_TEXT, trusted: index > 0 }), inForm({ ...FROM_TEXT, form: 'held' })];
    // A record that is held has the text of each case for its key, however the case is sent.
    const cases = membersOf(node).flatMap(({ type }) =>
      type.kind === 'enum' && form === 'held' ? type.cases.all : [],
    );
    byMode[index] = (key, zone) => {
      const known = cases.find(({ member }) => String(member) === key);
      if (known) return known.member;
      const tried = typeof key !== 'string' ? held : form === 'held' ? [...held, ...text] : text;
      return tried.map((convert) => convert(key, zone)).find((typed) => !(typed instanceof Refusal)) ?? wrongType;
    };
  }
  return byMode[index];
}
