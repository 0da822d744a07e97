/** Takes the files that are dropped anywhere on an element, which has `data-drop` while they are over it. */
export function takeDrops(zone: HTMLElement, onFile: (file: File) => void): void {
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    zone.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      // Or the browser would open the file, and a DAW would make a track of it.
      event.preventDefault();
      event.stopPropagation();
      zone.toggleAttribute('data-drop', type === 'dragover');
      const [file] = event.dataTransfer.files;
      if (type === 'drop' && file) onFile(file);
    });
  }
}
