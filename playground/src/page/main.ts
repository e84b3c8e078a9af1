/* Joins the editor, the buttons and the results. */
import { examples, type Example } from 'built:contents';
import { resultCard } from './card.js';
import { byId, element } from './dom.js';
import { onStorageChange, recall, remember } from './drafts.js';
import { acceptFiles } from './drop.js';
import { Editor } from './editor.js';
import { showTime } from './numbers.js';
import { runProgram, type Listener } from './run.js';
import './style.css';
import { followTheme } from './theme.js';

const [runButton, stopButton, resetButton, pickButton] = ['run', 'stop', 'reset', 'pick'].map((id) =>
  byId(id, HTMLButtonElement),
);
const [status, output, fileName] = ['status', 'output', 'file-name'].map((id) => byId(id, HTMLElement));
const [menu, fileInput] = [byId('examples', HTMLSelectElement), byId('file', HTMLInputElement)];
const editor = new Editor(byId('editor', HTMLElement), byId('problems', HTMLElement));

const exampleNamed = (name: string | undefined): Example => examples.find((one) => one.name === name) ?? examples[0];
const draftOf = ({ name, source }: Example): string => recall(`draft:${name}`) ?? source;
// A reload stays on the example of this tab, and a new tab starts on the one that was opened last.
let example = exampleNamed(history.state?.example ?? recall('open'));
let file: File | undefined;
let running = new AbortController();

function setStatus(text: string, canStop = false): void {
  // A screen reader would announce the same text again.
  if (status.textContent !== text) status.textContent = text;
  stopButton.disabled = !canStop;
}

const listener: Listener = {
  result: (result) => output.append(resultCard(result)),
  log(text) {
    const last = output.lastElementChild;
    (last?.className === 'log' ? last : output.appendChild(element('pre', 'log'))).append(`${text}\n`);
  },
  failed(text) {
    running.abort();
    const error = element('pre', 'error', text);
    output.prepend(error);
    setStatus('Failed');
    error.scrollIntoView({ block: 'nearest' });
  },
  running: () => setStatus('Running…', true),
  done: (milliseconds) => setStatus(`Done in ${showTime(milliseconds)}`),
};

function clear(): void {
  running.abort();
  running = new AbortController();
  output.replaceChildren();
}

function run(source = editor.text): void {
  clear();
  listener.running();
  void runProgram(editor.compile(source), file, listener, running.signal);
}

/** A draft waits for the button, since it may be one that brings the page down. */
function open(next: Example): void {
  example = next;
  menu.value = next.name;
  remember('open', next.name);
  history.replaceState({ example: next.name }, '');
  editor.open(draftOf(next));
  if (editor.text === next.source) return run();
  clear();
  setStatus('This is the example as you left it. Press Run.');
}

const readsFile = (source: string): boolean => /\bfile\b[^}]*\}\s*from\s*['"]playground['"]/.test(source);

function takeFiles(files: readonly File[]): void {
  if (files.length === 0) return;
  file = files[0];
  fileName.textContent = files.length > 1 ? `${file.name} (the first of ${files.length} files)` : file.name;
  if (!readsFile(editor.text)) open(exampleNamed('file'));
  if (readsFile(editor.text)) return run();
  run(example.source);
  listener.log('Your draft does not import `file`, so the example has run as it came.');
}

menu.append(...examples.map(({ name, title }) => new Option(title, name)));
menu.onchange = () => open(exampleNamed(menu.value));
const saveDraft = (): void =>
  remember(`draft:${example.name}`, editor.text === example.source ? undefined : editor.text);
editor.onEdit(saveDraft);
// Or the next key in this tab would overwrite what was typed in another.
onStorageChange(() => editor.replace(draftOf(example)));
followTheme((theme) => {
  document.documentElement.dataset.theme = theme;
  editor.setTheme(theme);
});
resetButton.onclick = () => {
  editor.replace(example.source);
  saveDraft();
  run();
};
runButton.onclick = () => run();
stopButton.onclick = () => {
  running.abort();
  setStatus('Stopped');
};
pickButton.onclick = () => fileInput.click();
acceptFiles(fileInput, takeFiles);
addEventListener(
  'keydown',
  (event) => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    run();
  },
  { capture: true },
);
runButton.disabled = resetButton.disabled = pickButton.disabled = false;
open(example);
