/* Joins the editor, the buttons and the results. */
import { examples, type Example } from 'built:contents';
import { resultCard } from './card.js';
import { byId, element } from './dom.js';
import { recall, remember } from './drafts.js';
import { acceptFiles } from './drop.js';
import { Editor } from './editor.js';
import { showTime } from './numbers.js';
import { runProgram, type Listener } from './run.js';
import './style.css';

const [runButton, stopButton, resetButton, pickButton] = ['run', 'stop', 'reset', 'pick'].map((id) =>
  byId(id, HTMLButtonElement),
);
const [status, output, fileName] = ['status', 'output', 'file-name'].map((id) => byId(id, HTMLElement));
const [menu, fileInput] = [byId('examples', HTMLSelectElement), byId('file', HTMLInputElement)];
const editor = new Editor(byId('editor', HTMLElement), byId('problems', HTMLElement));

const exampleNamed = (name: string | undefined): Example => examples.find((one) => one.name === name) ?? examples[0];
let example = exampleNamed(recall('open'));
let file: File | undefined;
let running = new AbortController();

function setStatus(text: string, canStop = false): void {
  status.textContent = text;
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
    output.append(element('pre', 'error', text));
    setStatus('Failed');
  },
  done: (milliseconds) => setStatus(`Done in ${showTime(milliseconds)}`),
};

function clear(): void {
  running.abort();
  running = new AbortController();
  output.replaceChildren();
}

function run(source = editor.text): void {
  clear();
  setStatus('Running…', true);
  void runProgram(editor.compile(source), file, listener, running.signal);
}

/** A draft waits for the button, since it may be one that brings the page down. */
function open(next: Example): void {
  example = next;
  menu.value = next.name;
  remember('open', next.name);
  editor.open(recall(`draft:${next.name}`) ?? next.source);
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
editor.onChange(() => {
  resetButton.disabled = editor.text === example.source;
  remember(`draft:${example.name}`, resetButton.disabled ? undefined : editor.text);
});
resetButton.onclick = () => editor.replace(example.source);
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
runButton.disabled = pickButton.disabled = false;
open(example);
