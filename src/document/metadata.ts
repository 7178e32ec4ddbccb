import type { Metadata } from './model.js';

const isoDateTime = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?(?:[.,]\d+)?)? ?(Z|[+-]\d\d:?\d\d)?$/;
/** Most dates need no calendar. */
const surelyRealUtc =
  /^(?:19|20)\d\d-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])T(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?Z?$/;
/** Producers write the zero of their clock (years 0, 1 and 1601) where they have no date. */
const firstRealYear = 1602;

/** Takes a date or an ISO 8601 string. A time without a zone counts as UTC, so that every machine agrees. */
export function utcTimestamp(value: string | Date | undefined): string | undefined {
  if (value === undefined) return undefined;
  if (typeof value === 'string' && surelyRealUtc.test(value)) return `${value.slice(0, 19)}Z`;
  const date = typeof value === 'string' ? parseIsoDate(value.trim()) : value;
  if (!date || !(date.getUTCFullYear() >= firstRealYear)) return undefined;
  return date.toISOString().replace(/\.\d+Z$/, 'Z');
}

function parseIsoDate(text: string): Date | undefined {
  const [, day, time = '00:00', seconds = ':00', zone = 'Z'] = isoDateTime.exec(text) ?? [];
  return day === undefined ? undefined : new Date(`${day}T${time}${seconds}${zone}`);
}

const textFields = [
  'title',
  'author',
  'subject',
  'keywords',
  'description',
  'language',
  'lastAuthor',
  'revision',
  'generator',
  'charset',
  'producer',
  'pdfVersion',
  'from',
  'to',
  'cc',
  'bcc',
  'messageId',
] as const;

type TextField = (typeof textFields)[number];
type DateField = 'created' | 'modified';

/** Trims the values that a file states, puts dates in UTC, and leaves out what is empty or no date. */
export function metadataOf(
  stated: Partial<Record<TextField, string> & Record<DateField, string | Date>>,
): Metadata {
  const metadata: Metadata = {};
  for (const field of textFields) {
    const value = stated[field]?.trim();
    if (value) metadata[field] = value;
  }
  for (const field of ['created', 'modified'] as const) {
    const value = utcTimestamp(stated[field]);
    if (value) metadata[field] = value;
  }
  return metadata;
}
