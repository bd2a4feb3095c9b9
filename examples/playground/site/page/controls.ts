import type { Choice, Slider } from '../panels/panel.js';
import { element } from './dom.js';

export interface Control<Value> {
  root: HTMLElement;
  set(value: Value): void;
}

let count = 0;
const freshId = (): string => `control-${count++}`;

export function slider(
  { name, label, stops, unit = '' }: Slider,
  change: (value: number) => void,
): Control<number> {
  const id = freshId();
  const input = element('input', { id, name, type: 'range', min: '0', max: String(stops.length - 1) });
  const reading = element('span', { class: 'reading', 'aria-hidden': 'true' });
  const set = (value: number): void => {
    const index = stops.indexOf(value);
    input.value = String(index);
    input.style.setProperty('--filled', `${(100 * index) / (stops.length - 1)}%`);
    reading.textContent = `${value}${/^\w/.test(unit) ? ' ' : ''}${unit}`;
    input.setAttribute('aria-valuetext', reading.textContent);
  };
  input.addEventListener('input', () => {
    set(stops[input.valueAsNumber]);
    change(stops[input.valueAsNumber]);
  });
  return {
    root: element('div', { class: 'control' }, element('label', { for: id }, label), reading, input),
    set,
  };
}

export function segments({ name, label, choices }: Choice, change: (value: string) => void): Control<string> {
  const group = freshId();
  const inputs = Object.keys(choices).map((value) => element('input', { type: 'radio', name: group, value }));
  const labels = inputs.map((input) =>
    element('label', {}, input, element('span', {}, choices[input.value])),
  );
  const root = element(
    'fieldset',
    { class: 'control', name },
    element('legend', {}, label),
    element('div', { class: 'segments' }, ...labels),
  );
  root.addEventListener('change', ({ target }) => change((target as HTMLInputElement).value));
  return { root, set: (value) => inputs.forEach((input) => (input.checked = input.value === value)) };
}

export function numberField(
  name: string,
  label: string,
  placeholder: string,
  change: (text: string) => void,
): HTMLElement {
  const input = element('input', {
    name,
    placeholder,
    type: 'text',
    inputmode: 'decimal',
    autocomplete: 'off',
  });
  input.addEventListener('change', () => change(input.value));
  return element('label', { class: 'field' }, label, input);
}
