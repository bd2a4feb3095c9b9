// The tabs. The address names the open one, and files may be dropped on any.
import { PANELS } from '../panels/index.js';
import { benchmarkView } from './benchmark-view.js';
import { element, type View } from './dom.js';
import { filesView } from './files-view.js';
import { panelView } from './panel-view.js';

const files = filesView();
const pages: [id: string, label: string, view: View][] = [
  ...PANELS.map((panel): [string, string, View] => [panel.id, panel.tab, panelView(panel)]),
  ['files', 'Your files', files],
  ['benchmark', 'Benchmark', benchmarkView()],
];

const tabs = pages.map(([id, label, view]) => {
  const tab = element(
    'button',
    { type: 'button', role: 'tab', id: `tab-${id}`, 'aria-controls': `view-${id}` },
    label,
  );
  tab.addEventListener('click', () => open(id));
  Object.assign(view.root, { id: `view-${id}`, role: 'tabpanel', hidden: true });
  view.root.setAttribute('aria-labelledby', tab.id);
  return tab;
});
let current: View | undefined;

function open(wanted: string): void {
  const chosen = Math.max(
    0,
    pages.findIndex(([id]) => id === wanted),
  );
  const [id, label, view] = pages[chosen];
  if (view === current) return;
  current?.hide();
  pages.forEach(([, , { root }], index) => {
    root.hidden = index !== chosen;
    tabs[index].setAttribute('aria-selected', String(index === chosen));
    tabs[index].tabIndex = index === chosen ? 0 : -1;
  });
  if (current) history.replaceState(null, '', `#${id}`);
  document.title = `${label} · wellposed playground`;
  (current = view).show();
}

const bar = element('div', { role: 'tablist', 'aria-label': 'Panels' }, ...tabs);
bar.addEventListener('keydown', (event) => {
  const at = tabs.indexOf(event.target as HTMLButtonElement);
  const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % tabs.length, Home: 0, End: -1 }[event.key];
  if (next === undefined || event.altKey || event.metaKey) return;
  event.preventDefault();
  tabs.at(next)?.focus();
  tabs.at(next)?.click();
});

addEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.add('dropping');
});
addEventListener(
  'dragleave',
  ({ relatedTarget }) => relatedTarget || document.body.classList.remove('dropping'),
);
addEventListener('drop', (event) => {
  document.body.classList.remove('dropping');
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  open('files');
  files.take([...event.dataTransfer.files]);
});
addEventListener('hashchange', () => open(location.hash.slice(1)));

document.querySelector('nav')?.append(bar);
document.querySelector('main')?.replaceChildren(...pages.map(([, , { root }]) => root));
open(location.hash.slice(1));
