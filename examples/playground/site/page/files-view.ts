import type { Choice } from '../panels/panel.js';
import type { ScanForm } from '../studio/messages.js';
import { numberField, segments } from './controls.js';
import { button, element, heading, type View } from './dom.js';
import { sampleGuide } from './samples.js';
import { Workspace } from './workspace.js';

const CHOICES: Choice<keyof ScanForm>[] = [
  { name: 'layout', label: 'Each row is', choices: { 'views-cells': 'A view', 'cells-views': 'A cell' } },
  { name: 'values', label: 'Readings', choices: { integrals: 'Line integrals', counts: 'Raw counts' } },
  { name: 'offset', label: 'Axis', choices: { middle: 'In the middle', auto: 'Find it' } },
  { name: 'pixels', label: 'Most pixels across', choices: { 128: '128', 256: '256', 512: '512' } },
];

const FIELDS: [name: keyof ScanForm, label: string, placeholder: string][] = [
  ['span', 'Sweep, °', '180'],
  ['cellWidth', 'Cell width', '1'],
  ['sourceDistance', 'Source to axis', 'parallel'],
  ['detectorDistance', 'Axis to detector', 'parallel'],
];

const isJson = ({ name }: File): boolean => /\.jsonc?$/i.test(name);

function filePicker(take: (files: File[]) => void): HTMLInputElement {
  const input = element('input', { type: 'file', multiple: '' });
  input.addEventListener('change', () => {
    if (input.files?.length) take([...input.files]);
    input.value = '';
  });
  return input;
}

export function filesView(): View & { take(files: File[]): void } {
  let files: File[] = [];
  const scan: ScanForm = {
    layout: 'views-cells',
    values: 'integrals',
    offset: 'middle',
    pixels: '256',
    span: '',
    cellWidth: '',
    sourceDistance: '',
    detectorDistance: '',
  };

  function keep(kept: File[]): void {
    files = kept;
    list.replaceChildren(...files.map(itemOf));
    adder.hidden = files.length === 0;
    guide.hidden = files.length > 0;
    form.hidden = files.length === 0 || files.some(isJson);
    workspace.solve();
  }

  const join = (added: File[]): void =>
    keep([...files.filter(({ name }) => !added.some((file) => file.name === name)), ...added]);

  /** New files replace the old, unless a problem is waiting for them. */
  const take = (given: File[]): void =>
    workspace.lacksFile && !given.some(isJson) ? join(given) : keep(given);

  function itemOf(file: File): HTMLElement {
    const remove = button('×', 'remove', () => {
      keep(files.filter((other) => other !== file));
      picker.focus();
    });
    remove.setAttribute('aria-label', `Remove ${file.name}`);
    return element('li', {}, element('span', {}, file.name), remove);
  }

  const setter = (name: keyof ScanForm) => (value: string) => {
    scan[name] = value;
    workspace.solve();
  };
  const picker = filePicker(take);
  const adder = element('label', { class: 'more', hidden: '' }, filePicker(join), '+ Add to these files');
  const list = element('ul', { class: 'files' });
  const form = element(
    'div',
    { class: 'scan', hidden: '' },
    ...CHOICES.map((choice) => {
      const control = segments(choice, setter(choice.name));
      control.set(scan[choice.name]);
      return control.root;
    }),
    element('div', { class: 'fields' }, ...FIELDS.map((field) => numberField(...field, setter(field[0])))),
    element('p', { class: 'hint' }, 'A list of angles among the files takes the place of the sweep.'),
  );
  const formats = 'CSV, NPY, NPZ, MAT, HDF5, TIFF, PNG, Gmsh, JSON';
  const workspace = new Workspace('files', {
    intro: heading(
      'Any solver · solveProblem',
      'Bring your own readings',
      'Give a sinogram, or a problem file with the files that it refers to. They are read and solved on your device: nothing is uploaded.',
    ),
    controls: [
      element('label', { class: 'drop' }, picker, element('strong', {}, 'Drop or pick files'), formats),
      list,
      adder,
      form,
    ],
    invitation: 'Waiting for files.',
    subject: () => (files.length > 0 ? { files, scan } : undefined),
  });
  const guide = sampleGuide((sample) => {
    keep(sample);
    picker.focus();
  });
  workspace.root.classList.add('own');
  workspace.root.append(guide);
  return { root: workspace.root, show: () => workspace.show(), hide: () => workspace.hide(), take };
}
