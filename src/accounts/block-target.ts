import ipaddr from "ipaddr.js";
import { canonicalAddress, isRange } from "../core/address.ts";
import { fold } from "../core/title.ts";
import { isPseudonym } from "./pseudonym.ts";

export type TargetKind = "account" | "pseudonym" | "address" | "range";

/** The widest range that a block may cover, by the address's length in bits. */
const SHORTEST_PREFIX = { 32: 8, 128: 16 } as const;

interface Network {
  value: bigint;
  width: 32 | 128;
  prefix: number;
}

function networkOf(range: string): Network {
  const [address = "", bits] = range.split("/");
  const bytes = ipaddr.parse(canonicalAddress(address)).toByteArray();
  const width = bytes.length === 4 ? 32 : 128;
  // An IPv4 range written in IPv6 form counts its prefix from 96.
  const skipped = address.includes(":") ? 128 - width : 0;
  const value = bytes.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  return { value, width, prefix: bits === undefined ? width : Number(bits) - skipped };
}

function networkField({ value, width, prefix }: Network): string {
  return `${width}:${(value >> BigInt(width - prefix)).toString(36)}/${prefix}`;
}

export function kindOf(target: string): TargetKind {
  if (isRange(target)) return target.includes("/") ? "range" : "address";
  return isPseudonym(target) ? "pseudonym" : "account";
}

export function isTooWide(range: string): boolean {
  const { width, prefix } = networkOf(range);
  return prefix < SHORTEST_PREFIX[width];
}

/** Where a target's block is stored. Every spelling of a target gives the same field. */
export function fieldOf(target: string): string {
  return isRange(target) ? networkField(networkOf(target)) : `name:${fold(target)}`;
}

/** The field of each range that holds the address, so one command finds its blocks among any number. */
export function fieldsCovering(address: string): string[] {
  const network = networkOf(canonicalAddress(address));
  const count = network.width - SHORTEST_PREFIX[network.width] + 1;
  return Array.from({ length: count }, (_, shorter) =>
    networkField({ ...network, prefix: network.width - shorter }),
  );
}
