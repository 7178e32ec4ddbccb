// What the kernel asks of the reader, in src/extractors/pdf/native/content/interpreter.ts. A position is an address
// in the kernel's memory; a `name` is the position of its slash, or 0 where the operator has none.

/** Takes the glyphs that are waiting, to make room for more. */
export declare function takeGlyphs(): void;
/** Gives the index of the style among those of the page. */
export declare function styleOf(font: i32, size: f64, directionX: f64, directionY: f64): i32;
export declare function characterOf(font: i32, code: u32): i32;
/** In em. */
export declare function widthOf(font: i32, code: u32): f64;
/** For a font whose codes differ in length. */
export declare function codeBytesAt(font: i32, position: usize): i32;
export declare function showWithoutFont(font: i32): void;

/** These two answer through `useFont`. */
export declare function setFont(name: usize): void;
export declare function setParameters(name: usize): void;
export declare function drawObject(name: usize): void;
export declare function beginMarked(name: usize, hasProperties: bool): void;
export declare function endMarked(): void;
export declare function allowUnknown(isAllowed: bool): void;
/** False if the rest of the stream is not worth reading. */
export declare function meetUnknown(lastByte: i32): bool;
export declare function failTooDeep(): void;

/** These two give the position after what they have read. */
export declare function readProperties(position: usize): usize;
export declare function skipInlineImage(position: usize): usize;
