const KIB = 1024;
const MIB = 1024 * KIB;

export const LIMITS = {
  pageBytes: 512 * KIB,
  addedLinks: 5000,
  urlBytes: 8 * KIB,
  summaryCharacters: 500,
  uploadBytes: 4 * MIB,
  listBytes: 4 * MIB,
  titleSegments: 12,
  segmentBytes: 240,
} as const;

const encoder = new TextEncoder();

export function byteLength(text: string): number {
  return encoder.encode(text).length;
}

export const UPLOAD_TOO_LARGE = `An upload can be ${LIMITS.uploadBytes / 2 ** 20} MiB at most.`;
