import { expect, it } from 'vitest';
import { mustBeNamed, mustBeRefused } from './exceptions.js';
import { calls, exported, trialOf } from './trial.js';

it('has a row for every exported function', () =>
  expect(Object.keys(exported).filter((name) => !(name in calls))).toEqual(['WellposedError']));

function isRight(name, { field, kind, outcome }) {
  const where = `${name}: ${field}`;
  if (kind === 'calls back') return outcome === 'unchanged';
  if (outcome === 'refused') return kind !== 'throws';
  if (outcome === 'passed on') return kind === 'throws';
  if (outcome === 'refused without the name') return kind !== 'throws' && !mustBeNamed(where, kind);
  return (outcome === 'accepted' || outcome === 'unchanged') && !mustBeRefused(where, kind);
}

it.each(Object.keys(calls))('%s meets every fault by the conventions', async (name) => {
  const trials = [];
  for await (const trial of trialOf(name)) trials.push(trial);
  const wrong = trials.filter((trial) => !isRight(name, trial));
  expect(
    wrong.map(({ field, kind, outcome, detail = '' }) => `${field}, ${kind}: ${outcome} ${detail}`),
  ).toEqual([]);
  expect(trials.some(({ outcome }) => outcome === 'refused')).toBe(true);
});
