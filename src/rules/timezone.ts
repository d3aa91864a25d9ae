import { DefinitionError } from '../errors/definition-error.js';
import { t } from '../model/t.js';
import { choice } from './arguments.js';
import { defineRule } from './define-rule.js';

const REGIONS = [
  'africa',
  'america',
  'antarctica',
  'arctic',
  'asia',
  'atlantic',
  'australia',
  'europe',
  'indian',
  'pacific',
  'utc',
];
const WELL_SPELT = /^(?:UTC|[A-Z][a-z]+(?:\/[A-Z][\w-]{0,30}){1,2})$/;

// Making a formatter is slow. Only zones that exist are remembered, under one spelling, so this stays small.
const knownZones = new Map<string, string>();

/** Intl's own name for a zone. Its list of zones lacks renamed ones, such as Asia/Kolkata, so it is asked instead. */
function resolveZone(name: string): string | undefined {
  const key = name.toLowerCase();
  try {
    const zone = knownZones.get(key) ?? new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
    knownZones.set(key, zone);
    return zone.toLowerCase() === key && zone !== name ? undefined : zone;
  } catch {
    return undefined;
  }
}

function zonesOfCountry(country = ''): readonly string[] {
  const locale = new Intl.Locale('und', /^[a-z]{2}$/i.test(country) ? { region: country } : {});
  const { timeZones, getTimeZones } = locale as { timeZones?: string[]; getTimeZones?: () => string[] | undefined };
  const zones = timeZones ?? getTimeZones?.call(locale);
  if (zones === undefined || zones.length === 0)
    throw new DefinitionError('per_country needs a two-letter country code.');
  return zones;
}

export const Timezone = defineRule('timezone', {
  type: t.string,
  check(group?: string, country?: string) {
    const scope = choice(group?.toLowerCase(), ['all', 'per_country', ...REGIONS]) ?? 'all';
    const zones = scope === 'per_country' ? zonesOfCountry(country) : undefined;
    const regions = REGIONS.includes(scope) ? [scope] : REGIONS;
    return (value) => {
      if (!WELL_SPELT.test(value) || !regions.includes((value.split('/')[0] as string).toLowerCase())) return false;
      const zone = resolveZone(value);
      return zone !== undefined && (zones?.includes(zone) ?? true);
    };
  },
});
