/** The formats that are told apart, by their bytes. */
export type Format = 'odt' | 'docx' | 'doc' | 'rtf' | 'pdf' | 'wordxml' | 'mht' | 'html' | 'text';

export const outputForms = ['text', 'markdown', 'json', 'odt'] as const;
export type OutputForm = (typeof outputForms)[number];
