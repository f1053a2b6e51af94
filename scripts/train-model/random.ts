export type Pick = <T>(items: readonly T[]) => T;

/** Chooses by Park and Miller's generator, so that a seed always gives the same choices. */
export function seededPick(seed: number): Pick {
  let state = seed;
  return (items) => {
    state = (state * 48_271) % 2_147_483_647;
    return items[state % items.length]!;
  };
}
