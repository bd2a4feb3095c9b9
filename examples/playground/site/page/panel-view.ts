import type { MethodName, Panel, Settings } from '../panels/panel.js';
import { type Control, segments, slider } from './controls.js';
import { element, heading, type View } from './dom.js';
import { Grip } from './grip.js';
import { Workspace } from './workspace.js';

const METHODS = { default: 'Default', paper: 'Paper’s', both: 'Both' };

export function panelView(panel: Panel): View {
  const { id, handle } = panel;
  let settings = panel.experiment.settings;
  let methods: MethodName[] = ['default'];

  function change(changes: Partial<Settings>): void {
    if (Object.entries(changes).every(([name, value]) => settings[name] === value)) return;
    settings = { ...settings, ...changes } as Settings;
    display();
    workspace.solve();
  }

  function display(): void {
    controls.forEach((control, index) => control.set(settings[panel.controls[index].name]));
    if (handle) grip?.place(handle.place(settings));
  }

  const controls = panel.controls.map((control): Control<number | string> => {
    const changeOwn = (value: number | string): void => change({ [control.name]: value });
    return 'stops' in control ? slider(control, changeOwn) : segments(control, changeOwn);
  });
  const method = segments({ name: 'method', label: 'Method', choices: METHODS }, (value) => {
    methods = value === 'both' ? ['default', 'paper'] : [value as MethodName];
    workspace.solve();
  });
  const grip =
    handle && new Grip(handle.label, handle.step, (point) => change(handle.movedTo(point, settings)));
  const hints = [
    `Default: ${panel.methods.default.name}.\nThe paper’s: ${panel.methods.paper.name}.`,
    ...(handle ? [`Drag ${handle.label} by its ring, or focus the ring and use the arrow keys.`] : []),
  ];
  const workspace = new Workspace(id, {
    intro: heading(`${panel.family} · ${panel.solver}`, panel.title, panel.story),
    controls: [
      ...[...controls, method].map(({ root }) => root),
      ...hints.map((hint) => element('p', { class: 'hint' }, hint)),
    ],
    grip,
    subject: () => ({ settings, methods }),
  });
  method.set('default');
  display();
  return workspace;
}
