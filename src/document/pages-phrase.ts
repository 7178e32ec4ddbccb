/** Names pages in a warning. The list is in order, and not empty. */
export function pagesPhrase(pages: number[]): string {
  return pages.length === 1 ? `page ${pages[0]}` : `${pages.length} pages, from page ${pages[0]}`;
}
