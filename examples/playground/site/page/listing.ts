// The program that reproduces a tab, with a button to copy it.
import { button, element } from './dom.js';

const TOKENS =
  /(\/\/.*|\/\*[^]*?\*\/)|('.*?'|"(?:\\.|[^"\\])*"|`[^`]*`)|(?<!\.)\b(import|from|const|function|return|await)\b/g;
const KINDS = ['comment', 'string', 'keyword'];

function coloured(code: string): (string | HTMLElement)[] {
  // Splitting on three groups gives plain text, and then what each group matched.
  return code.split(TOKENS).flatMap((text: string | undefined, index) => {
    if (!text) return [];
    return index % 4 === 0 ? text : element('span', { class: KINDS[(index % 4) - 1] }, text);
  });
}

export class Listing {
  private readonly code = element('code');
  private readonly copyButton = button('Copy code', 'copy', () => this.copy());
  readonly root = element(
    'section',
    { class: 'listing', hidden: '' },
    element(
      'header',
      {},
      element('h3', {}, 'The same in your own program'),
      element('p', {}, 'Save it as solve.mjs and run it with Node: the result has the same bits.'),
      this.copyButton,
    ),
    element('pre', { tabindex: '0', role: 'region', 'aria-label': 'Code' }, this.code),
  );

  show(code: string | undefined): void {
    this.root.hidden = code === undefined;
    if (code !== undefined && code !== this.code.textContent) this.code.replaceChildren(...coloured(code));
  }

  private async copy(): Promise<void> {
    this.copyButton.setAttribute('aria-live', 'polite');
    try {
      await navigator.clipboard.writeText(this.code.textContent);
      this.copyButton.textContent = 'Copied';
    } catch {
      getSelection()?.selectAllChildren(this.code);
      this.copyButton.textContent = 'Selected: copy it';
    }
    setTimeout(() => (this.copyButton.textContent = 'Copy code'), 2000);
  }
}
