package org.partita.elimination.internal.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds what is left of a component under a partial assignment that propagation has closed.
 *
 * <p>A key lists the open variables, and the unsatisfied clauses that have lost a literal. That
 * tells all the clauses, since one that has lost none is there exactly if its variables are.
 * Source: Thurley, "sharpSAT: counting models with advanced component caching and implicit BCP"
 * (2006).
 */
final class ComponentSplitter {
  /** The component's literals that are now true, its open variables in no clause, and its parts. */
  record Split(Ints literals, Ints free, Component[] parts) {}

  private final byte[] values;
  private final Branching branching;

  /** The clauses of three literals or more, end to end, and where each starts. */
  private final int[] literals;

  private final int[] starts;

  /** For each variable, the later ones that share a clause of two with it. */
  private final int[][] neighbours;

  private final int[] parents;
  private final int[] frequencies;
  private final int[] partOf;

  /**
   * The unsatisfied clauses of the latest split: each index, one variable, and whether it lost a
   * literal.
   */
  private final int[] active;

  private final int[] activeVariables;
  private final boolean[] isShortened;
  private final Ints setLiterals = new Ints();
  private final Ints free = new Ints();
  private byte[] buffer = new byte[64];
  private long steps;

  ComponentSplitter(Formula formula, byte[] values, Branching branching) {
    List<int[]> longer = formula.clauses().stream().filter(clause -> clause.length > 2).toList();
    this.values = values;
    this.branching = branching;
    this.literals = longer.stream().flatMapToInt(Arrays::stream).toArray();
    this.starts = new int[longer.size() + 1];
    for (int index = 0; index < longer.size(); index++) {
      starts[index + 1] = starts[index] + longer.get(index).length;
    }
    Ints[] later = new Ints[formula.variables()];
    Arrays.setAll(later, variable -> new Ints());
    formula.clauses().stream()
        .filter(clause -> clause.length == 2)
        .forEach(
            pair -> later[Math.min(pair[0], pair[1]) >> 1].add(Math.max(pair[0], pair[1]) >> 1));
    this.neighbours = Arrays.stream(later).map(Ints::toArray).toArray(int[][]::new);
    this.parents = new int[later.length];
    this.frequencies = new int[later.length];
    this.partOf = new int[later.length];
    this.active = new int[longer.size()];
    this.activeVariables = new int[active.length];
    this.isShortened = new boolean[active.length];
  }

  /** The whole formula, which need not be connected. */
  Component whole() {
    return new Component(
        IntStream.range(0, parents.length).toArray(),
        IntStream.range(0, active.length).toArray(),
        new byte[0],
        -1);
  }

  long steps() {
    return steps;
  }

  /**
   * The two lists of the result are overwritten by the next call. The parts come smallest first.
   */
  Split split(Component component) {
    setLiterals.clear();
    free.clear();
    for (int variable : component.variables()) {
      parents[variable] = variable;
      frequencies[variable] = 0;
      if (values[2 * variable] != 0) {
        setLiterals.add(Formula.literal(variable, values[2 * variable] > 0 ? 0 : 1));
      }
    }
    joinByPairs(component.variables());
    int unsatisfied = joinByLongerClauses(component.clauses());
    steps += 20L + 4L * component.variables().length + 2L * unsatisfied;
    return new Split(setLiterals, free, parts(component.variables(), unsatisfied));
  }

  /** After propagation, a clause of two is unsatisfied exactly if both its variables are open. */
  private void joinByPairs(int[] variables) {
    for (int variable : variables) {
      if (values[2 * variable] == 0) {
        int root = root(variable);
        int count = 0;
        for (int other : neighbours[variable]) {
          if (values[2 * other] == 0) {
            count++;
            frequencies[other]++;
            root = join(root, other);
          }
        }
        frequencies[variable] += count;
        steps += neighbours[variable].length;
      }
    }
  }

  private int joinByLongerClauses(int[] clauses) {
    int count = 0;
    for (int clause : clauses) {
      int start = starts[clause];
      int end = starts[clause + 1];
      int position = start;
      while (position < end && values[literals[position]] <= 0) {
        position++;
      }
      steps += 1L + position - start;
      if (position < end) {
        continue;
      }
      int root = -1;
      boolean hasLost = false;
      for (position = start; position < end; position++) {
        int literal = literals[position];
        if (values[literal] == 0) {
          frequencies[literal >> 1]++;
          root = root < 0 ? root(literal >> 1) : join(root, literal >> 1);
        } else {
          hasLost = true;
        }
      }
      steps += end - start;
      active[count] = clause;
      activeVariables[count] = root;
      isShortened[count++] = hasLost;
    }
    return count;
  }

  /** Joins a root's set with a variable's. The root of a set is its least variable. */
  private int join(int root, int variable) {
    if (parents[variable] == root) {
      return root;
    }
    int other = root(variable);
    parents[Math.max(root, other)] = Math.min(root, other);
    return Math.min(root, other);
  }

  private int root(int variable) {
    int found = variable;
    while (parents[found] != found) {
      parents[found] = parents[parents[found]];
      found = parents[found];
    }
    return found;
  }

  /** The lists of one part while they are being filled. */
  private static final class Part {
    int size;
    int clauseCount;
    int[] variables = {};
    int[] clauses = {};
    int[] shortened = {};
    int shortenedCount;
  }

  private Component[] parts(int[] variables, int unsatisfied) {
    List<Part> parts = new ArrayList<>();
    for (int variable : variables) {
      if (frequencies[variable] > 0) {
        if (parents[variable] == variable) {
          partOf[variable] = parts.size();
          parts.add(new Part());
        } else {
          // A parent is less than its child, so it has had its turn.
          partOf[variable] = partOf[parents[variable]];
        }
        parts.get(partOf[variable]).size++;
      } else if (values[2 * variable] == 0) {
        free.add(variable);
      }
    }
    for (int i = 0; i < unsatisfied; i++) {
      parts.get(partOf[activeVariables[i]]).clauseCount++;
    }
    for (Part part : parts) {
      part.variables = new int[part.size];
      part.clauses = new int[part.clauseCount];
      part.shortened = new int[part.clauseCount];
      part.size = 0;
      part.clauseCount = 0;
    }
    for (int variable : variables) {
      if (frequencies[variable] > 0) {
        Part part = parts.get(partOf[variable]);
        part.variables[part.size++] = variable;
      }
    }
    for (int i = 0; i < unsatisfied; i++) {
      Part part = parts.get(partOf[activeVariables[i]]);
      part.clauses[part.clauseCount++] = active[i];
      part.shortened[part.shortenedCount] = active[i];
      part.shortenedCount += isShortened[i] ? 1 : 0;
    }
    parts.sort(Comparator.comparingInt(part -> part.size));
    Component[] components = new Component[parts.size()];
    for (int i = 0; i < components.length; i++) {
      Part part = parts.get(i);
      components[i] =
          new Component(
              part.variables,
              part.clauses,
              key(part),
              branching.choose(part.variables, frequencies));
    }
    steps += 60L * components.length;
    return components;
  }

  /**
   * The variables as bits or as gaps, whichever is shorter, and then the gaps between the shortened
   * clauses.
   */
  private byte[] key(Part part) {
    int first = part.variables[0];
    int span = part.variables[part.size - 1] - first;
    boolean asBits = span / Byte.SIZE < part.size;
    int most = 16 + 5 * (part.size + part.shortenedCount);
    buffer = buffer.length < most ? new byte[2 * most] : buffer;
    int length = write(write(0, first), asBits ? 2 * span + 1 : 2 * part.size);
    if (asBits) {
      Arrays.fill(buffer, length, length + span / Byte.SIZE + 1, (byte) 0);
      for (int variable : part.variables) {
        buffer[length + ((variable - first) >> 3)] |= (byte) (1 << ((variable - first) & 7));
      }
      length += span / Byte.SIZE + 1;
    } else {
      length = writeGaps(length, part.variables, part.size);
    }
    length = writeGaps(length, part.shortened, part.shortenedCount);
    return Arrays.copyOf(buffer, length);
  }

  private int writeGaps(int start, int[] increasing, int count) {
    int position = start;
    for (int i = 0; i < count; i++) {
      position = write(position, increasing[i] - (i == 0 ? 0 : increasing[i - 1]));
    }
    return position;
  }

  /** Writes a number seven bits to a byte, and returns the next position. */
  private int write(int start, int number) {
    int position = start;
    int rest = number;
    for (; rest >= 0x80; rest >>>= 7) {
      buffer[position++] = (byte) (rest | 0x80);
    }
    buffer[position] = (byte) rest;
    return position + 1;
  }
}
