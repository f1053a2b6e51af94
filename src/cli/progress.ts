/** Counts on stderr: in place on a terminal, and by tenths in a log. */
export function progressOf(verb: string, noun = "files"): (done: number, total: number) => void {
  const steps = process.stderr.isTTY ? 100 : 10;
  return (done, total) => {
    const stride = Math.max(Math.ceil(total / steps), process.stderr.isTTY ? 1 : 25);
    if (done % stride !== 0 && done !== total) return;
    const end = process.stderr.isTTY && done !== total ? "\r" : "\n";
    process.stderr.write(`${verb} ${done} of ${total} ${noun}${end}`);
  };
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
