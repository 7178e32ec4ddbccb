// Takes what is dropped anywhere on the page, since a drop that missed would make the browser leave it.
import { lookOver, openListForm } from '../names/list-draft.js';
import { change, state } from '../state.js';
import { upload, type NamedFile } from './transfers.js';

const listFileName = /\.(csv|tsv|txt|xlsx?|ods)$/i;

export function acceptDrops(): void {
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;
  document.addEventListener('dragover', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    if (!state.isDragging) change({ isDragging: true });
  });
  document.addEventListener('dragleave', () => change({ isDragging: false }));
  document.addEventListener('drop', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    change({ isDragging: false });
    const list = listIn(event);
    if (list) {
      lookOver(list.name, list);
      return openListForm();
    }
    // The items can be read only during the event.
    const items = [...(event.dataTransfer?.items ?? [])];
    const dropped = items.flatMap((item) => item.webkitGetAsEntry() ?? item.getAsFile() ?? []);
    upload(Promise.all(dropped.map(filesIn)).then((files) => files.flat()));
  });
}

/** One file is a list where it falls on the list's form, or has a list's name and misses the side column. */
function listIn({ dataTransfer, target }: DragEvent): File | undefined {
  const [file, ...others] = dataTransfer?.files ?? [];
  if (!file || others.length > 0 || !(target instanceof Element) || target.closest('aside')) return undefined;
  return target.closest('#list-card') || listFileName.test(file.name) ? file : undefined;
}

async function filesIn(entry: File | FileSystemEntry): Promise<NamedFile[]> {
  if (entry instanceof File) return [[entry.name, entry]];
  if (entry.isFile) {
    const file = new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [[entry.fullPath, await file]];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: NamedFile[][] = [];
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (entries.length === 0) return files.flat();
    for (const child of entries) files.push(await filesIn(child));
  }
}
