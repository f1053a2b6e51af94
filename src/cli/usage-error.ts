/** Wrong usage or an unreadable file: one line on stderr and exit code 2. */
export class UsageError extends Error {}
