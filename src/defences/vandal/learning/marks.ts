/**
 * A table of fixed size from hashes to marks of 1 to 15, and 0 for none. An entry is 28 bits of the
 * hash and the mark. When a bucket is full, the entry that was set longest ago is forgotten.
 */
export type Marks = Uint32Array;

const BUCKET = 8;

function bucketOf(marks: Marks, hash: number): Marks {
  const start = (hash % (marks.length / BUCKET)) * BUCKET;
  return marks.subarray(start, start + BUCKET);
}

function placeIn(bucket: Marks, hash: number): number {
  return bucket.findIndex((entry) => entry !== 0 && entry >>> 4 === hash >>> 2);
}

export function markOf(marks: Marks, hash: number): number {
  const bucket = bucketOf(marks, hash);
  return (bucket[placeIn(bucket, hash)] ?? 0) & 15;
}

export function setMark(marks: Marks, hash: number, mark: number): void {
  const bucket = bucketOf(marks, hash);
  const place = placeIn(bucket, hash);
  if (mark > 0) {
    bucket.copyWithin(1, 0, place < 0 ? BUCKET - 1 : place);
    bucket[0] = ((hash >>> 2) << 4) | Math.min(15, mark);
  } else if (place >= 0) {
    bucket.copyWithin(place, place + 1);
    bucket[BUCKET - 1] = 0;
  }
}
