package org.partita.elimination.internal.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.partita.api.internal.Cancellation;

/**
 * The record of a search, as sums of exclusive cases and products of independent parts. It gives
 * every marginal in one pass, and exact samples. Source: Darwiche, "A differential approach to
 * inference in Bayesian networks" (2003).
 */
final class Circuit implements Sums<Circuit.Node> {
  private static final int NODE_BYTES = 80;

  /** Each is numbered by its place among the nodes, and comes after its parts. */
  sealed interface Node {
    int number();

    Weight weight();
  }

  private record Leaf(int number, Weight weight, int[] literals, int[] freeVariables)
      implements Node {}

  private record Pair(int number, Weight weight, boolean isSum, Node one, Node other)
      implements Node {}

  private final Formula formula;
  private final Sums.Weighted weights;
  private final List<Node> nodes = new ArrayList<>();
  private final Node zero = new Leaf(0, Weight.ZERO, new int[0], new int[0]);
  private long bytes;

  Circuit(Formula formula) {
    this.formula = formula;
    this.weights = new Sums.Weighted(formula);
    nodes.add(zero);
  }

  private Node keep(Node node) {
    nodes.add(node);
    bytes += NODE_BYTES;
    return node;
  }

  @Override
  public long retainedBytes() {
    return bytes;
  }

  @Override
  public Node zero() {
    return zero;
  }

  @Override
  public Node product(Ints literals, Ints freeVariables) {
    bytes += 32 + (long) Integer.BYTES * (literals.size() + freeVariables.size());
    return keep(
        new Leaf(
            nodes.size(),
            weights.product(literals, freeVariables),
            literals.toArray(),
            freeVariables.toArray()));
  }

  @Override
  public Node times(Node one, Node other) {
    return isZero(one) || isZero(other)
        ? zero
        : keep(new Pair(nodes.size(), one.weight().times(other.weight()), false, one, other));
  }

  @Override
  public Node plus(Node one, Node other) {
    if (isZero(one) || isZero(other)) {
      return isZero(one) ? other : one;
    }
    return keep(new Pair(nodes.size(), one.weight().plus(other.weight()), true, one, other));
  }

  @Override
  public boolean isZero(Node value) {
    return value.number() == 0;
  }

  @Override
  public double log(Node value) {
    return value.weight().log();
  }

  @Override
  public int bytes(Node value) {
    return 0;
  }

  /** The most roundings on the way to a probability, beyond those of the weights. */
  double roundings() {
    return 4.0 * nodes.size();
  }

  /** The probability of each literal of a shown variable, given a root that is not 0. */
  double[] probabilities(Node root) {
    double[] reached = new double[nodes.size()];
    double[] ofLiterals = new double[2 * formula.variables()];
    reached[root.number()] = 1;
    for (int number = root.number(); number > 0; number--) {
      Cancellation.check();
      double chance = reached[number];
      if (nodes.get(number) instanceof Pair pair) {
        for (Node part : List.of(pair.one, pair.other)) {
          reached[part.number()] += pair.isSum ? chance * part.weight().over(pair.weight) : chance;
        }
      } else if (nodes.get(number) instanceof Leaf leaf && chance > 0) {
        for (int literal : leaf.literals) {
          ofLiterals[literal] += chance;
        }
        for (int variable : leaf.freeVariables) {
          ofLiterals[2 * variable] += chance * weights.chanceIfFree(2 * variable);
          ofLiterals[2 * variable + 1] += chance * weights.chanceIfFree(2 * variable + 1);
        }
      }
    }
    return ofLiterals;
  }

  /** A solution whose shown variables are drawn in proportion to their weight. */
  boolean[] sample(Node root, UniformRandomProvider random) {
    boolean[] solution = new boolean[formula.variables()];
    Deque<Node> open = new ArrayDeque<>(List.of(root));
    while (!open.isEmpty()) {
      Node node = open.pop();
      if (node instanceof Leaf leaf) {
        for (int literal : leaf.literals) {
          solution[literal >> 1] = (literal & 1) == 1;
        }
        for (int variable : leaf.freeVariables) {
          solution[variable] =
              random.nextDouble() < weights.chanceIfFree(Formula.literal(variable, 1));
        }
      } else if (node instanceof Pair pair && pair.isSum) {
        open.push(
            random.nextDouble() < pair.one.weight().over(pair.weight) ? pair.one : pair.other);
      } else if (node instanceof Pair pair) {
        open.push(pair.one);
        open.push(pair.other);
      }
    }
    return solution;
  }
}
