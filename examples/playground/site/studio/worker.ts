// The studio simulates readings, reads files and draws, away from the page's thread. The pool's workers solve.
import { createPool } from 'wellposed/workers';
import { messageOf } from '../format.js';
import { PANELS } from '../panels/index.js';
import { fileStudy } from './file-study.js';
import type { Answer, FromStudio, Subject, ToStudio } from './messages.js';
import { panelStudy } from './panel-study.js';
import { Run } from './run.js';
import type { Study } from './study.js';

const pool = createPool();
const runs = new Map<string, Run>();

function studyOf(view: string, subject: Subject): Study {
  if ('files' in subject) return fileStudy(subject.files, subject.scan);
  const [panel] = PANELS.filter(({ id }) => id === view);
  return panelStudy(panel, subject.settings, subject.methods);
}

function obey(request: ToStudio, post: (answer: Answer) => void): void {
  const run = runs.get(request.view);
  if (request.kind === 'stop') run?.stop();
  if (request.kind === 'resize') run?.resize(request.width);
  if (request.kind === 'download') run?.download(request.what, request.track);
  if (request.kind === 'cancel' || request.kind === 'solve') run?.cancel();
  if (request.kind !== 'solve') return;
  const next = new Run(request.run, studyOf(request.view, request.subject), request.width, post);
  runs.set(request.view, next);
  void next.complete(pool);
}

addEventListener('message', ({ data: request }: MessageEvent<ToStudio>) => {
  const post = (answer: Answer): void => postMessage({ ...answer, view: request.view } satisfies FromStudio);
  try {
    obey(request, post);
  } catch (error) {
    post({ kind: 'refusal', message: messageOf(error) });
  }
});
