// Builds the page's elements. A string always becomes text, never markup.

export function byId(id) {
  return document.getElementById(id);
}

export function element(tag, properties = {}, ...children) {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
}

export function button(className, onclick, ...children) {
  return element('button', { type: 'button', className, onclick }, ...children);
}

/** An element that is shown only while it has something to say. */
export function setNotice(notice, message = '') {
  notice.textContent = message;
  notice.hidden = message === '';
}

/** Runs `work`, and shows in `notice` why it failed. */
export async function reportingIn(notice, work) {
  setNotice(notice);
  try {
    await work();
  } catch (error) {
    if (error.name !== 'AbortError') setNotice(notice, error.message);
  }
}

export function numberOf(count) {
  return count.toLocaleString('en');
}

export function counted(count, noun) {
  return `${numberOf(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** `spans` are in order. */
export function markedText(text, spans) {
  const marked = new DocumentFragment();
  let copiedTo = 0;
  for (const { start, end } of spans) {
    marked.append(text.slice(copiedTo, start), element('mark', {}, text.slice(start, end)));
    copiedTo = end;
  }
  marked.append(text.slice(copiedTo));
  return marked;
}

/** The folder of an upload is its job's id, which says nothing to a reader. */
export function shownPath(path) {
  return path.replace(/^_uploads\/[0-9a-f-]{36}\//, 'uploaded/');
}

export function pathLabel(path) {
  const [, folder, name] = /^(.*\/|)(.*)$/s.exec(shownPath(path));
  const format = /\.(\w{1,4})$/.exec(name)?.[1].toUpperCase() ?? 'FILE';
  return element(
    'span',
    { className: 'path' },
    element('span', { className: 'badge', ariaHidden: 'true' }, format),
    element('span', {}, element('bdi', { className: 'folder' }, folder), element('bdi', {}, name)),
  );
}

export function saveAs(name, blob) {
  const href = URL.createObjectURL(blob);
  element('a', { href, download: name }).click();
  // The browser reads it only after the click has returned.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
