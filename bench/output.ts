import { measure } from './processes.js';

type Times = Record<string, Record<string, number>>;

const WAYS = {
  returns: 'Through `returns`',
  instance: '`JSON.stringify(instance)`',
  'fast-json-stringify': 'fast-json-stringify (checks no type)',
};

/** A table of the time to write an answer as JSON text, as a ratio to `JSON.stringify` of the same plain object. */
export function measureOutput(): { head: string[]; rows: string[][] } {
  const modes = ['standard', 'experimental'].map((mode) => ({ mode, times: measure<Times>('time-output', mode) }));
  const rows = modes.flatMap(({ mode, times }) => {
    const cells = Object.values(times);
    return [
      [
        `Plain \`JSON.stringify\`, ${mode} decorators`,
        ...cells.map(({ plain }) => `${Math.round(plain).toLocaleString('en')} ns`),
      ],
      ...Object.entries(WAYS).map(([way, label]) => [
        label,
        ...cells.map((cell) => `${(cell[way] / cell.plain).toFixed(2)}×`),
      ]),
    ];
  });
  return { head: ['Output', ...Object.keys(modes[0].times)], rows };
}
