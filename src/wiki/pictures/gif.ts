const [EXTENSION, IMAGE, COMMENT, APPLICATION] = [0x21, 0x2c, 0xfe, 0xff];
/** Looping and colour. */
const NEEDED = /^(?:NETSCAPE|ANIMEXTS|ICCRGBG1)/;

function paletteBytes(flags = 0): number {
  return flags & 0x80 ? 3 << ((flags & 7) + 1) : 0;
}

export function cleanGif(file: Buffer): Buffer[] {
  const pieces: Buffer[] = [];
  let from = 0;
  let at = 13 + paletteBytes(file[10]);
  while (file[at] === EXTENSION || file[at] === IMAGE) {
    // Both end in a run of blocks, each of which starts with its length.
    let end = file[at] === IMAGE ? at + 11 + paletteBytes(file[at + 9]) : at + 2;
    while (file[end]) end += (file[end] ?? 0) + 1;
    end++;
    const label = file[at] === EXTENSION ? file[at + 1] : null;
    const isForeign =
      label === APPLICATION && !NEEDED.test(file.toString("latin1", at + 3, at + 11));
    if (label === COMMENT || isForeign) {
      pieces.push(file.subarray(from, at));
      from = end;
    }
    at = end;
  }
  return [...pieces, file.subarray(from)];
}
