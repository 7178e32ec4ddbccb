export { collectInto, copyDocuments, requireEmptyFolder } from './handover/collect.js';
export { csvPieces } from './handover/csv.js';
export { evidenceOf } from './handover/evidence.js';
export { htmlPieces } from './handover/html.js';
export { jsonPieces } from './handover/json.js';
export { listOfNames, previewList, readList } from './list/list.js';
export { copiesOfList, packedReportOn, reportOnNames, unpacked } from './report.js';
export { checkedAnswer } from './since.js';
export { streamOf } from './handover/pieces.js';
