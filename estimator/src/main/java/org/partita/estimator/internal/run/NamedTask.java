package org.partita.estimator.internal.run;

/** A task whose name says all that its result depends on, so that a checkpoint can keep it. */
public interface NamedTask<C, R extends Record> extends Task<C, R> {
  String name();
}
