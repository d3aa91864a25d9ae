import type { Params } from './template.js';

// The plural form of ICU's message syntax: {max, plural, =0 {nothing} one {# item} other {# items}}
const CHOICE = /\{(\w+), *plural,((?: *(?:=\d+|[a-z]+) *\{[^{}]*\})+) *\}/g;
const FORM = /(=\d+|[a-z]+) *\{([^{}]*)\}/g;

const rulesByLanguage = new Map<string, Intl.PluralRules>();

function rulesOf(language: string): Intl.PluralRules {
  let rules = rulesByLanguage.get(language);
  if (rules === undefined) {
    try {
      rules = new Intl.PluralRules([language.replaceAll('_', '-'), 'en']);
    } catch {
      // A catalogue's key need not be a language tag.
      rules = new Intl.PluralRules('en');
    }
    rulesByLanguage.set(language, rules);
  }
  return rules;
}

/** `language` is the key of the app's own catalogue or texts, never a client's word, so the rules that are kept are few. */
export function choosePlurals(template: string, params: Params, language = 'en'): string {
  if (!template.includes('{')) return template;
  return template.replace(CHOICE, (whole, name: string, written: string) => {
    if (!Object.hasOwn(params, name)) return whole;
    const forms = new Map([...written.matchAll(FORM)].map(([, key, text]) => [key, text]));
    // A range such as "2–4" is no number, and so takes `other`.
    const count = Number(String(params[name]));
    const form = forms.get(`=${count}`) ?? forms.get(rulesOf(language).select(count)) ?? forms.get('other') ?? whole;
    return form.split('#').join(String(params[name]));
  });
}

/** For the built-in catalogues: a param with its noun. */
export const counted = (param: string, one: string, other: string): string =>
  `:${param} {${param}, plural, one {${one}} other {${other}}}`;
