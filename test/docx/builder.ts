import JSZip from 'jszip';

const openXml = 'http://schemas.openxmlformats.org';
const office = 'http://schemas.microsoft.com/office';

export const declarations = Object.entries({
  w: `${openXml}/wordprocessingml/2006/main`,
  r: `${openXml}/officeDocument/2006/relationships`,
  m: `${openXml}/officeDocument/2006/math`,
  mc: `${openXml}/markup-compatibility/2006`,
  a: `${openXml}/drawingml/2006/main`,
  c: `${openXml}/drawingml/2006/chart`,
  dgm: `${openXml}/drawingml/2006/diagram`,
  wp: `${openXml}/drawingml/2006/wordprocessingDrawing`,
  w14: `${office}/word/2010/wordml`,
  v: 'urn:schemas-microsoft-com:vml',
  future: 'urn:example:future',
})
  .map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`)
  .join(' ');

export const rootOf = (name, content) => `<${name} ${declarations}>${content}</${name}>`;
export const set = (name, value) => `<w:${name} w:val="${value}"/>`;
export const runOf = (content, properties = '') => `<w:r><w:rPr>${properties}</w:rPr>${content}</w:r>`;
export const run = (text, properties = '') => runOf(`<w:t xml:space="preserve">${text}</w:t>`, properties);

/** `content` is markup, or the text of one run. */
export function paragraph(content, properties = '') {
  return `<w:p><w:pPr>${properties}</w:pPr>${/^<|^$/.test(content) ? content : run(content)}</w:p>`;
}

export const cell = (text, properties = '') =>
  `<w:tc><w:tcPr>${properties}</w:tcPr>${paragraph(text)}</w:tc>`;
export const row = (...content) => `<w:tr>${content.join('')}</w:tr>`;
export const table = (...rows) => `<w:tbl>${rows.join('')}</w:tbl>`;
export const fieldMark = (type, content = '') =>
  runOf(`<w:fldChar w:fldCharType="${type}">${content}</w:fldChar>`);
export const fieldCode = (code) => runOf(`<w:instrText>${code}</w:instrText>`);
export const inList = (id, level = 0) => `<w:numPr>${set('ilvl', level)}${set('numId', id)}</w:numPr>`;

export function level(index, format, template, rest = '') {
  return `<w:lvl w:ilvl="${index}">${set('start', 1)}${set('numFmt', format)}${set('lvlText', template)}${rest}</w:lvl>`;
}

/** Definition and list share the number `id`. */
export function list(id, content) {
  const definition = `<w:abstractNum w:abstractNumId="${id}">${content}</w:abstractNum>`;
  return `${definition}<w:num w:numId="${id}">${set('abstractNumId', id)}</w:num>`;
}

/** A part that the main part refers to. Its relationship's id is its name. */
export const part = (type, name, content) => ({ type, name, content });
export const wordPart = (type, content) => part(type, `${type}.xml`, rootOf(`w:${type}`, content));

export function relationships(...entries) {
  const elements = entries.map(({ type, name, content }) => {
    const mode = content === undefined && name.includes(':') ? ' TargetMode="External"' : '';
    return `<Relationship Id="${name}" Type="${openXml}/officeDocument/2006/relationships/${type}" Target="${name}"${mode}/>`;
  });
  return `<Relationships xmlns="${openXml}/package/2006/relationships">${elements.join('')}</Relationships>`;
}

/** The files of a package, by name. */
export function filesOf(body, ...parts) {
  const types = { html: 'text/html', txt: 'text/plain', xml: 'application/xml' };
  const defaults = Object.entries(types).map(
    ([end, type]) => `<Default Extension="${end}" ContentType="${type}"/>`,
  );
  const stored = parts.filter(({ content }) => content !== undefined);
  return {
    '[Content_Types].xml': `<Types xmlns="${openXml}/package/2006/content-types">${defaults.join('')}</Types>`,
    '_rels/.rels': relationships(part('officeDocument', 'word/document.xml')),
    'word/document.xml': rootOf('w:document', `<w:body>${body}</w:body>`),
    'word/_rels/document.xml.rels': relationships(...parts),
    ...Object.fromEntries(stored.map(({ name, content }) => [`word/${name}`, content])),
  };
}

/** Files whose content is undefined are left out. */
export function zipOf(files, compression = 'DEFLATE') {
  const zip = new JSZip();
  for (const [name, content] of Object.entries(files)) {
    if (content !== undefined) zip.file(name, content, { date: new Date(2026, 0), createFolders: false });
  }
  return zip.generateAsync({ type: 'nodebuffer', compression });
}

export const docx = (body, ...parts) => zipOf(filesOf(body, ...parts));
