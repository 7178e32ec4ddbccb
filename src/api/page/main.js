import { startAdding } from './adding.js';
import { addJob, startJobs } from './jobs.js';
import { refreshResults, searchIn, setJobs, startSearch } from './search.js';

for (const dialog of document.querySelectorAll('dialog:has([data-closes])')) {
  dialog.querySelector('[data-closes]').addEventListener('click', () => dialog.close());
  // Its content fills a dialog, so only the backdrop has the dialog itself as target.
  dialog.addEventListener('mousedown', ({ target }) => target === dialog && dialog.close());
}

const { convertFolder } = startAdding({ onJob: addJob });
startSearch({ onConvertAll: () => convertFolder('') });
startJobs({ onList: setJobs, onEnd: refreshResults, onSearch: searchIn });
