import type { Outcome } from '../benchmark/worker.js';
import { duration, short } from '../format.js';
import { segments } from './controls.js';
import { button, element, heading, setIdle, type View } from './dom.js';

const METHOD =
  'The two sides take turns in a worker, after a first call each. Times are medians of three to five rounds, and ours include copying in and out of WebAssembly. Other work on this device blurs them.';

function lane(name: string, time: number, longest: number): HTMLElement {
  const bar = element('span', { class: 'bar' });
  bar.style.width = `${(100 * time) / longest}%`;
  return element(
    'div',
    { class: 'lane' },
    element('span', {}, name),
    element('span', {}, bar),
    element('span', {}, duration(time)),
  );
}

function rowOf({ task, peer, ours, theirs, difference }: Outcome): HTMLElement {
  const longest = Math.max(ours, theirs);
  const verdict = `${short(longest / Math.min(ours, theirs), 2)}× ${ours <= theirs ? 'faster' : 'slower'}`;
  return element(
    'li',
    { class: 'contest', 'data-difference': String(difference) },
    element(
      'div',
      {},
      element('h3', {}, task),
      element(
        'p',
        { class: 'hint' },
        difference === 0 ? 'The same answer' : `Agree to ${short(difference, 1)}`,
      ),
    ),
    element('div', { class: 'lanes' }, lane('wellposed', ours, longest), lane(peer, theirs, longest)),
    element('strong', { class: ours <= theirs ? 'won' : '' }, verdict),
  );
}

export function benchmarkView(): View {
  let size = 256;
  let worker: Worker | undefined;

  function report(state: string, text: string): void {
    if (state !== 'solving') {
      worker?.terminate();
      worker = undefined;
    }
    root.dataset.state = state;
    status.textContent = text;
    setIdle(stopButton, !worker);
  }

  function race(): void {
    worker?.terminate();
    rows.replaceChildren();
    worker = new Worker(new URL('race.js', document.baseURI), { type: 'module' });
    worker.addEventListener('message', ({ data }: MessageEvent<Outcome>) => {
      rows.append(rowOf(data));
      if (data.left > 0) report('solving', `Racing, with ${data.left} to go…`);
      else report('solved', `Measured at ${raced} × ${raced}.`);
    });
    worker.addEventListener('error', ({ message }) =>
      report('failed', `The race failed: ${message ?? 'it did not load'}`),
    );
    const raced = size;
    worker.postMessage(raced);
    report('solving', 'Racing…');
  }

  const stop = (): void => worker && report('stopped', 'Stopped.');
  const status = element('p', { class: 'status', role: 'status' });
  const stopButton = button('Stop', 'stop', stop);
  const rows = element('ol', { class: 'contests lead' });
  const sizes = segments(
    { name: 'size', label: 'Rows and columns', choices: { 64: '64', 128: '128', 256: '256', 512: '512' } },
    (value) => (size = Number(value)),
  );
  const root = element(
    'section',
    { class: 'workspace own' },
    heading(
      'Kernels · wellposed/linalg, wellposed/fft',
      'How fast is it here?',
      'The kernels beneath the solvers race ml-matrix and fft.js on this device, with the same random input.',
    ),
    element('div', { class: 'controls' }, sizes.root, element('p', { class: 'hint' }, METHOD)),
    element('div', { class: 'toolbar' }, status, button('Race', 'solve primary', race), stopButton),
    rows,
  );
  sizes.set(String(size));
  report('idle', 'Ready to race.');
  return { root, show: () => undefined, hide: stop };
}
