const lastInLine = new Map<string, Promise<unknown>>();

/**
 * Runs one task at a time for each name, within this instance. A fault fails all who are waiting,
 * so that a dead Redis costs the line one time-out rather than one each.
 */
export async function inTurn<T>(name: string, task: () => Promise<T>): Promise<T> {
  const turn = lastInLine.get(name)?.then(task) ?? task();
  lastInLine.set(name, turn);
  try {
    return await turn;
  } finally {
    if (lastInLine.get(name) === turn) lastInLine.delete(name);
  }
}
