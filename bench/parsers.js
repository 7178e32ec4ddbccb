// Measures the ZIP and XML readers against JSZip and saxes: node bench/parsers.js FOLDER
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { SaxesParser } from 'saxes';
import { parseXml } from '../dist/extractors/markup/xml-tree.js';
import { Namespaces, textNode, XmlReader } from '../dist/extractors/markup/xml.js';
import { Input } from '../dist/extractors/containers/input.js';
import { ZipArchive } from '../dist/extractors/containers/zip.js';

const rounds = 3;
const namespaces = new Namespaces({});
const isXml = (name) => name.endsWith('.xml');

function unzip(bytes) {
  const zip = new ZipArchive(bytes);
  return zip.names.filter(isXml).map((name) => zip.read(name).bytes);
}

async function unzipWithJsZip(bytes) {
  const zip = await JSZip.loadAsync(bytes);
  for (const name of Object.keys(zip.files).filter(isXml)) await zip.file(name).async('nodebuffer');
}

/** Visits every element, looks up one attribute of each, and decodes all text. */
function parse(bytes) {
  const xml = new XmlReader(bytes, namespaces);
  xml.nextChild(0);
  while (xml.depth > 0) {
    if (!xml.nextNode(xml.depth)) continue;
    if (xml.name === textNode) xml.text();
    else xml.attribute('xml:space');
  }
}

function parseWithSaxes(bytes) {
  const parser = new SaxesParser({ xmlns: true });
  parser.on('opentag', (tag) => tag.attributes['xml:space']);
  parser.on('text', () => {});
  parser.on('error', () => {});
  parser.write(bytes.toString()).close();
}

async function cpuSeconds(read, inputs) {
  const start = process.cpuUsage();
  for (const input of inputs) await read(input);
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

async function compare(work, inputs, ours, libraryName, library) {
  let [ourSeconds, librarySeconds] = [Infinity, Infinity];
  for (let round = 0; round < rounds; round++) {
    ourSeconds = Math.min(ourSeconds, await cpuSeconds(ours, inputs));
    librarySeconds = Math.min(librarySeconds, await cpuSeconds(library, inputs));
  }
  const ratio = (ourSeconds / librarySeconds).toFixed(2);
  console.log(
    `${work}: textmill ${ourSeconds.toFixed(2)} s, ${libraryName} ${librarySeconds.toFixed(2)} s, ratio ${ratio}`,
  );
}

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('Give a folder of ODT and DOCX files: node bench/parsers.js FOLDER');
  process.exit(2);
}

// Damaged and encrypted input is left out, because the libraries give up on it.
const packages = readdirSync(folder, { recursive: true })
  .filter((name) => /\.(?:odt|docx)$/i.test(name))
  .map((name) => readFileSync(join(folder, name)))
  .filter((bytes) => new Input(bytes).peekZip()?.recovered === false);
const parts = packages.flatMap(unzip).filter((bytes) => !parseXml(bytes, namespaces).damage);
const megabytes = parts.reduce((sum, bytes) => sum + bytes.length, 0) / 1e6;

console.log(
  `${packages.length} files, ${megabytes.toFixed(0)} MB of XML; CPU time, best of ${rounds} rounds`,
);
await compare('Unzip', packages, unzip, 'JSZip', unzipWithJsZip);
await compare('Parse', parts, parse, 'saxes', parseWithSaxes);
