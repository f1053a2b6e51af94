/** All that one wiki has learned. Its size is fixed. */
export interface Learned {
  sites: Int8Array;
}

const FORMAT = "0:";
const SITE_SLOTS = 2 ** 15;

export function emptyLearned(): Learned {
  return { sites: new Int8Array(SITE_SLOTS) };
}

export function encodeLearned({ sites }: Learned): string {
  return FORMAT + Buffer.from(sites.buffer).toString("base64");
}

/** Null if the text is damaged or of another format. */
export function decodeLearned(text: string): Learned | null {
  const bytes = Buffer.from(text.slice(FORMAT.length), "base64");
  if (!text.startsWith(FORMAT) || bytes.length !== SITE_SLOTS) return null;
  return { sites: Int8Array.from(bytes) };
}
