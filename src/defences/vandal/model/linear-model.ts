/** Named measurements, and groups of hashed tokens. */
export interface Features {
  signals: Record<string, number>;
  groups: TokenGroup[];
}

/** Each token has the same value, which shrinks as the group grows. */
export interface TokenGroup {
  hashes: Set<number>;
  value: number;
}

export interface LinearModel {
  bias: number;
  signals: Record<string, number>;
  tokens: Map<number, number>;
}

/** As shipped: `tokens` is base64, five bytes each, a hash and a weight in units of `step`. */
export interface PackedModel extends Omit<LinearModel, "tokens"> {
  step: number;
  tokens: string;
}

const ENTRY_BYTES = 5;

/** FNV-1a of a slice, cut to 30 bits so that it stays a small integer. `kind` keeps groups apart. */
export function hashToken(kind: number, text: string, start = 0, end = text.length): number {
  let hash = Math.imul(0x811c9dc5 ^ kind, 0x01000193);
  for (let index = start; index < end; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return (hash ^ (hash >>> 15)) & 0x3fffffff;
}

function groupOf(hashes: Set<number>, scale: number): TokenGroup {
  return { hashes, value: scale / Math.sqrt(hashes.size + 2) };
}

export function tokenGroup(kind: number, scale: number, tokens: Iterable<string>): TokenGroup {
  const hashes = new Set<number>();
  for (const token of tokens) hashes.add(hashToken(kind, token));
  return groupOf(hashes, scale);
}

/** Every run of characters of these lengths, the ends of each token included. */
export function gramGroup(
  kind: number,
  scale: number,
  tokens: Iterable<string>,
  lengths: number[],
): TokenGroup {
  const hashes = new Set<number>();
  for (const token of tokens) {
    const padded = ` ${token} `;
    for (const length of lengths) {
      for (let end = length; end <= padded.length; end++) {
        hashes.add(hashToken(kind, padded, end - length, end));
      }
    }
  }
  return groupOf(hashes, scale);
}

/** The log of the odds. A token that training never saw counts for nothing. */
export function logOdds(model: LinearModel, { signals, groups }: Features): number {
  let sum = model.bias;
  for (const name in signals) sum += (signals[name] ?? 0) * (model.signals[name] ?? 0);
  for (const { hashes, value } of groups) {
    for (const hash of hashes) sum += value * (model.tokens.get(hash) ?? 0);
  }
  return sum;
}

export function sigmoid(odds: number): number {
  return 1 / (1 + Math.exp(-odds));
}

export function packModel({ bias, signals, tokens }: LinearModel): PackedModel {
  const round = (value: number): number => Number(value.toPrecision(4));
  const largest = [...tokens.values()].reduce((most, next) => Math.max(most, Math.abs(next)), 0);
  const step = round(largest / 126);
  const bytes = Buffer.alloc(tokens.size * ENTRY_BYTES);
  for (const [index, [hash, weight]] of [...tokens].toSorted(([a], [b]) => a - b).entries()) {
    bytes.writeUInt32BE(hash, index * ENTRY_BYTES);
    bytes.writeInt8(Math.round(weight / step), index * ENTRY_BYTES + 4);
  }
  const rounded = Object.entries(signals).map(([name, weight]) => [name, round(weight)] as const);
  return {
    bias: round(bias),
    signals: Object.fromEntries(rounded),
    step,
    tokens: bytes.toString("base64"),
  };
}

export function unpackModel({ bias, signals, step, tokens }: PackedModel): LinearModel {
  const bytes = Buffer.from(tokens, "base64");
  const weights = new Map<number, number>();
  for (let at = 0; at < bytes.length; at += ENTRY_BYTES) {
    weights.set(bytes.readUInt32BE(at), bytes.readInt8(at + 4) * step);
  }
  return { bias, signals, tokens: weights };
}
