import type { Metadata } from '../../../document/model.js';
import { metadataOf } from '../../../document/metadata.js';
import type { XmlReader } from '../../markup/xml.js';
import { packageRoot, type OpcPackage } from '../../containers/opc-package.js';

export function packageMetadata(parts: OpcPackage): Metadata {
  const core = parts.partByType(packageRoot, 'core-properties', 'docProps/core.xml');
  const extended = parts.partByType(packageRoot, 'extended-properties', 'docProps/app.xml');
  const metadata = parts.readXml(core, undefined, readMetadata) ?? {};
  return Object.assign(metadata, parts.readXml(extended, undefined, readMetadata));
}

/** Reads `cp:coreProperties`, `ep:Properties`, or Office 2003's `o:DocumentProperties`. */
export function readMetadata(xml: XmlReader): Metadata {
  const values = new Map<string, string>();
  const { depth } = xml;
  while (xml.nextChild(depth)) values.set(xml.name, xml.readText());
  const metadata = metadataOf({
    title: values.get('dc:title') ?? values.get('o:Title'),
    author: values.get('dc:creator') ?? values.get('o:Author'),
    subject: values.get('dc:subject') ?? values.get('o:Subject'),
    keywords: values.get('cp:keywords') ?? values.get('o:Keywords'),
    description: values.get('dc:description') ?? values.get('o:Description'),
    language: values.get('dc:language'),
    lastAuthor: values.get('cp:lastModifiedBy') ?? values.get('o:LastAuthor'),
    revision: values.get('cp:revision') ?? values.get('o:Revision'),
    generator: values.get('ep:Application') ?? values.get('o:AppName'),
    created: values.get('dcterms:created') ?? values.get('o:Created'),
    modified: values.get('dcterms:modified') ?? values.get('o:LastSaved'),
  });
  const pageCount = Number(values.get('ep:Pages') ?? values.get('o:Pages'));
  if (Number.isSafeInteger(pageCount) && pageCount > 0) metadata.statedPageCount = pageCount;
  return metadata;
}
