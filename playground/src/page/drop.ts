/** Calls `receive` with a file that is dropped anywhere on the page, or picked with `input`. */
export function acceptFiles(input: HTMLInputElement, receive: (files: readonly File[]) => void): void {
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    // Or picking the same file again, after it has changed, would do nothing.
    input.value = '';
    receive(files);
  };
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') receive([...event.dataTransfer.files]);
    };
    addEventListener(type, handle, { capture: true });
  }
}
