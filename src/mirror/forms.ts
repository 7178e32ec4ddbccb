// The forms that a mirror can hold. Each has a folder of its own, and only text is searched.

export const mirrorForms = ['text', 'markdown', 'json', 'chunks'] as const;
export type MirrorForm = (typeof mirrorForms)[number];

export const folderByForm: Record<MirrorForm, string> = {
  text: 'txt',
  markdown: 'md',
  json: 'json',
  chunks: 'chunks',
};

export const extensionByForm: Record<MirrorForm, string> = { ...folderByForm, chunks: 'jsonl' };
