import { LRUCache } from "lru-cache";
import type { Answer, Call } from "../exchange.ts";
import type { Lifetime } from "./lifetime.ts";
import { copyKey, pathKey, variationOf, type Variation } from "./variation.ts";

export interface Copy extends Lifetime {
  answer: Answer;
  tags: string[];
  storedAt: number;
  refreshing?: boolean;
}

export interface Copies {
  find(call: Call): Copy | undefined;
  keep(call: Call, copy: Copy): void;
  drop(tags: string[]): void;
}

const MAX_COPIES = 20_000;
const MAX_BYTES = 64 * 1024 * 1024;

export function createCopies(): Copies {
  const keysByTag = new Map<string, Set<string>>();
  const variations = new LRUCache<string, Variation>({ max: MAX_COPIES });
  const copies = new LRUCache<string, Copy>({
    max: MAX_COPIES,
    maxSize: MAX_BYTES,
    sizeCalculation: (copy, key) => copy.answer.body.length + key.length,
    dispose({ tags }, key) {
      for (const tag of tags) {
        const keys = keysByTag.get(tag);
        if (keys?.delete(key) && keys.size === 0) keysByTag.delete(tag);
      }
    },
  });

  return {
    find(call) {
      const variation = variations.get(pathKey(call));
      return variation && copies.get(copyKey(call, variation));
    },
    keep(call, copy) {
      // As on Netlify, the first cached reply for a path says how all of them vary.
      const variation = variations.get(pathKey(call)) ?? variationOf(copy.answer.headers);
      variations.set(pathKey(call), variation);
      const key = copyKey(call, variation);
      copies.set(key, copy);
      for (const tag of copy.tags) keysByTag.set(tag, (keysByTag.get(tag) ?? new Set()).add(key));
    },
    drop(tags) {
      for (const key of tags.flatMap((tag) => [...(keysByTag.get(tag) ?? [])])) copies.delete(key);
    },
  };
}
