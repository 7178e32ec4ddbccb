/** The offer that an `Accept` header likes best (RFC 9110, §12.5.1), or else the first. */
export function preferredType(accept: string | undefined, offers: readonly [string, ...string[]]): string {
  const ranges = (accept ?? '').toLowerCase().split(',').map(rangeOf);
  const wanted = ranges.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
  for (const { type } of wanted) {
    const offer = offers.find((name) => [name, name.replace(/\/.*/, '/*'), '*/*'].includes(type));
    if (offer) return offer;
  }
  return offers[0];
}

function rangeOf(text: string): { type: string; weight: number } {
  const [type = '', ...parameters] = text.split(';').map((piece) => piece.trim());
  const quality = parameters.find((parameter) => parameter.startsWith('q='));
  return { type, weight: quality ? Number(quality.slice('q='.length)) : 1 };
}
