/** A mistake on the command line, or a file that cannot be read or written. */
export class UsageError extends Error {}
