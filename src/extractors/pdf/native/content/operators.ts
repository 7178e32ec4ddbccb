// The operators of ISO 32000-1, annex A, as `Operands.nextOperator` packs them.

function pack(name: string): number {
  return Buffer.from(name).readUIntBE(0, name.length);
}

export const save = pack('q');
export const restore = pack('Q');
export const transform = pack('cm');
export const setParameters = pack('gs');
export const drawObject = pack('Do');
export const beginImage = pack('BI');
export const beginText = pack('BT');
export const setFont = pack('Tf');
export const setCharacterSpacing = pack('Tc');
export const setWordSpacing = pack('Tw');
export const setHorizontalScale = pack('Tz');
export const setLeading = pack('TL');
export const setRise = pack('Ts');
export const setLine = pack('Tm');
export const moveLine = pack('Td');
export const moveLineWithLeading = pack('TD');
export const nextLine = pack('T*');
export const show = pack('Tj');
export const showAdjusted = pack('TJ');
export const showOnNextLine = pack("'");
export const showSpacedOnNextLine = pack('"');
export const beginMarked = pack('BMC');
export const beginMarkedWithProperties = pack('BDC');
export const endMarked = pack('EMC');
export const beginCompatibility = pack('BX');

/** Paths, colours and the like, which have no bearing on text. The digit of `d0` and `d1` reads as a number. */
const irrelevant =
  'b B b* B* c CS cs d DP ET EX f F f* G g h i j J K k l m M MP n re RG rg ri s S SC sc SCN scn sh Tr v w W W* y';

export const irrelevantOperators = new Set(irrelevant.split(' ').map(pack));
/** The same for operators of up to two letters, where a look-up for each step of a path must be quick. */
export const isIrrelevantShort = new Uint8Array(0x10000);
for (const operator of irrelevantOperators) isIrrelevantShort[operator] = 1;
