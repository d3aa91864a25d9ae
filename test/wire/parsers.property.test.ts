import fc from 'fast-check';
import { DefinitionError, In } from 'typed-requests';
import { expect, test } from 'vitest';
import { dateFormat } from '../../src/dates/date-format';
import { parseIsoDate } from '../../src/dates/iso-date';
import { parseRuleString } from '../../src/rules/rule-string';
import { parseInteger, parseNumber } from '../../src/wire/scalars';

const holds = (...parts: any[]) => fc.assert((fc.property as any)(...parts), { seed: 3, numRuns: 2000 });
const from = (characters) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 12 });
const dates = fc.date({ min: new Date('1000-01-01'), max: new Date('9999-12-30'), noInvalidDate: true });

test('a printed rule is read back with the same arguments', () => {
  holds(fc.array(from('ab,|": \\'), { minLength: 1 }), (args) => {
    expect(parseRuleString(`bail|${In(args)['~rule']}|max:1`)).toEqual([
      { name: 'bail', args: [] },
      { name: 'in', args },
      { name: 'max', args: ['1'] },
    ]);
  });
});

test('any text is read as rules or refused with a DefinitionError', () => {
  holds(from(['regex:', 'in:', ...'/[]\\|,":a']), (text) => {
    try {
      expect(parseRuleString(text).length).toBeLessThanOrEqual(text.split('|').length);
    } catch (error) {
      expect(error).toBeInstanceOf(DefinitionError);
    }
  });
});

test('a date is read back from ISO text in any zone', () => {
  holds(dates, fc.integer({ min: 0, max: 23 }), (date, hours) => {
    const shifted = new Date(date.getTime() + hours * 3_600_000)
      .toISOString()
      .replace('Z', `+${String(hours).padStart(2, '0')}:00`);
    expect(parseIsoDate(shifted)).toEqual(date);
  });
});

test('a day is accepted exactly when the calendar has it', () => {
  holds(fc.integer({ min: 0, max: 2400 }), fc.nat(13), fc.nat(32), (year, month, day) => {
    const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
    const exists = day >= 1 && day <= ([0, 31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month] ?? 0);
    const text = [year, month, day].map((part, index) => String(part).padStart(index ? 2 : 4, '0')).join('-');
    expect(parseIsoDate(text)?.toISOString().slice(0, 10)).toBe(exists ? text : undefined);
    expect(dateFormat('Y-m-d').parse(text)?.toISOString().slice(0, 10)).toBe(exists ? text : undefined);
  });
});

test.each(['Y-m-d H:i:s.v', 'l, F j Y g:i:s.v A', 'YmdHisv', 'd/m/Y G:i:s.u O'])(
  'the format %s reads what it prints',
  (format) => {
    const { parse, print } = dateFormat(format);
    holds(dates, (date) => void expect(parse(print(date))).toEqual(date));
  },
);

test('a number is read back from its text, and an integer is exact or refused', () => {
  holds(fc.double({ min: -9e15, max: 9e15, noNaN: true }), (number) => parseNumber(` ${number} `) === number);
  holds(fc.bigInt({ min: -(2n ** 55n), max: 2n ** 55n }), (integer) => {
    const fits = integer < 2n ** 53n && integer > -(2n ** 53n);
    return [parseInteger, parseNumber].every((parse) =>
      fits ? BigInt(parse(String(integer)) as number) === integer : typeof parse(String(integer)) !== 'number',
    );
  });
});

test('text that is read as a number is plain decimal', () => {
  holds(from('01.,e+-x_ '), (text) => {
    const parsed = parseNumber(text);
    return typeof parsed !== 'number' || (parsed === Number.parseFloat(text) && !/[,x_]/.test(text));
  });
});
