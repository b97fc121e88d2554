package org.partita.elimination.internal.search;

/**
 * Open variables that the unsatisfied clauses join, and no others. Its sum depends on nothing else.
 *
 * @param variables in increasing order
 * @param clauses its unsatisfied clauses of three literals or more, in increasing order
 * @param key equal for two components only if they have the same variables and the same rest of
 *     each clause
 * @param branchVariable the one to try both values of. It is hidden only if all are.
 */
record Component(int[] variables, int[] clauses, byte[] key, int branchVariable) {
  long bytes() {
    return 100 + 4L * (variables.length + clauses.length) + key.length;
  }
}
