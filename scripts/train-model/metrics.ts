export interface Scored {
  bad: boolean;
  probability: number;
}

/** The chance that a bad edit outranks a good one, a tie counting half. */
export function rocAuc(rows: Scored[]): number {
  const ties = Map.groupBy(rows, ({ probability }) => probability);
  let goodBelow = 0;
  let wins = 0;
  for (const [, tied] of [...ties].toSorted(([a], [b]) => a - b)) {
    const bad = tied.filter((row) => row.bad).length;
    const good = tied.length - bad;
    wins += bad * (goodBelow + good / 2);
    goodBelow += good;
  }
  return wins / (goodBelow * (rows.length - goodBelow));
}

export function shareHeld(rows: Scored[], bad: boolean, threshold: number): number {
  const labelled = rows.filter((row) => row.bad === bad);
  return labelled.filter(({ probability }) => probability > threshold).length / labelled.length;
}
