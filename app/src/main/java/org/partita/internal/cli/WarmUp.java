package org.partita.internal.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;

/** Runs a few small commands, so that the launcher can archive the classes that they load. */
public final class WarmUp {
  private WarmUp() {}

  public static void main(String[] args) {
    Main.configureGuice();
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    String run = "estimate --model ising --graph torus:3x3 --epsilon 1 --beta ";
    for (String command :
        List.of(
            "--help",
            "list",
            run + "0.2",
            "exact --model independent-sets --graph torus:5x5",
            run + "0.2 --method paired-product",
            run + "0.9 --method bracket --json")) {
      new Cli(nowhere, nowhere, false, () -> false).run(command.split(" ", -1));
    }
  }
}
