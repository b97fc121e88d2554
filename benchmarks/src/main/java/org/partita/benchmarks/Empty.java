package org.partita.benchmarks;

/** The empty Java program, against which start-up is measured. */
public final class Empty {
  private Empty() {}

  public static void main(String[] args) {}
}
