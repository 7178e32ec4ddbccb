/** What the confidence of a word, from 0 to 100, says of it. */
export const confidence = {
  /** It is nearly always right. */
  sure: 92,
  /** It is mostly right. */
  good: 72,
  /** It is right as often as not. */
  even: 60,
  /** It is a word, though some of its letters are wrong. Below this, not even its box can be relied on. */
  possible: 35,
};
