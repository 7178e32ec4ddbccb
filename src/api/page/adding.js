// Starts jobs: from dropped or chosen files, or from a folder under the server's root.
import { button, byId, counted, element, reportingIn } from './elements.js';
import { requestJson, upload } from './server.js';

let announceJob;
/** One upload at a time has the progress bar, and the others wait for it. */
let lastUpload = Promise.resolve();

export function startAdding({ onJob }) {
  announceJob = onJob;
  byId('choose-files').onclick = () => byId('files').click();
  byId('files').onchange = ({ target }) => {
    const files = Array.from(target.files, (file) => [file.name, file]);
    target.value = '';
    enqueue(async () => files);
  };
  byId('choose-folder').onclick = () => {
    byId('folders').showModal();
    showFolder('');
  };
  acceptDrops();
  return { convertFolder };
}

/** Anywhere on the page, since a drop that missed would make the browser leave it. */
function acceptDrops() {
  const hasFiles = ({ dataTransfer }) => dataTransfer.types.includes('Files');
  const showDragging = (isDragging) => document.body.classList.toggle('is-dragging', isDragging);
  document.addEventListener('dragover', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    showDragging(true);
  });
  document.addEventListener('dragleave', () => showDragging(false));
  document.addEventListener('drop', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    showDragging(false);
    // The items can be read only during the event.
    const items = [...event.dataTransfer.items].filter(({ kind }) => kind === 'file');
    const dropped = items.map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
    enqueue(async () => (await Promise.all(dropped.map(filesIn))).flat());
  });
}

/** As `[path, file]` pairs. */
async function filesIn(entry) {
  if (entry instanceof File) return [[entry.name, entry]];
  if (entry.isFile)
    return [[entry.fullPath, await new Promise((resolve, reject) => entry.file(resolve, reject))]];
  const reader = entry.createReader();
  const files = [];
  for (;;) {
    const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files.flat();
    for (const child of entries) files.push(await filesIn(child));
  }
}

function enqueue(listFiles) {
  lastUpload = lastUpload.then(() =>
    reportingIn(byId('add-error'), async () => uploadFiles(await listFiles())),
  );
}

async function uploadFiles(files) {
  if (files.length === 0) throw new Error('There are no files in that. Choose some documents.');
  const form = new FormData();
  if (byId('password').value) form.append('password', byId('password').value);
  for (const [path, file] of files) form.append('file', file, path);

  const controller = new AbortController();
  const onProgress = (share) => (byId('upload-progress').value = share || 0);
  onProgress(0);
  byId('cancel-upload').onclick = () => controller.abort();
  byId('upload-label').textContent = `Uploading ${counted(files.length, 'file')}`;
  byId('upload').hidden = false;
  try {
    announceJob(await upload('v1/jobs', form, { signal: controller.signal, onProgress }));
  } finally {
    byId('upload').hidden = true;
  }
}

function convertFolder(folder) {
  const password = byId('password').value ? [byId('password').value] : undefined;
  return reportingIn(byId('add-error'), async () => {
    announceJob(await requestJson('v1/jobs', { json: { folder: folder || '.', password } }));
  });
}

function showFolder(path) {
  return reportingIn(byId('folders-error'), async () => {
    const { folders } = await requestJson(`v1/folders?${new URLSearchParams({ path })}`);
    const names = path === '' ? [] : path.split('/');
    const steps = names.flatMap((name, index) => [
      '/',
      button('quiet', () => showFolder(names.slice(0, index + 1).join('/')), name),
    ]);
    byId('folder-trail').replaceChildren(
      button('quiet', () => showFolder(''), 'Root'),
      ...steps,
    );

    const list = byId('folder-list');
    list.replaceChildren();
    for (const name of folders)
      list.append(
        element(
          'li',
          {},
          button('row', () => showFolder([...names, name].join('/')), name),
        ),
      );
    if (folders.length === 0) list.append(element('li', { className: 'muted' }, 'No folders in here.'));

    const convert = byId('convert-folder');
    convert.textContent = path === '' ? 'Convert everything' : `Convert “${names.at(-1)}”`;
    convert.onclick = () => {
      byId('folders').close();
      convertFolder(path);
    };
    (list.querySelector('button') ?? convert).focus();
  });
}
