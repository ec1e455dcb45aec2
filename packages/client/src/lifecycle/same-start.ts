/** Options of a further Updater in a process whose start was already counted against a version on trial. */
export const sameStart = new WeakSet<object>();
