package org.partita.elimination.internal.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.partita.elimination.internal.order.TreeDecomposition;

/**
 * Computes the sum of a formula by search. It tries both values of a variable, propagates, splits
 * what is left into components, and looks each up in a cache before searching it.
 *
 * <p>The result is exact. Time is at most exponential in the variables, and often far less. The
 * search can pause between any two steps, and where it pauses changes nothing.
 *
 * <p>A learned clause follows from the whole formula, not from one component. So it can make a
 * component's sum too low, but only while some component that is still waiting has no solution. The
 * product of that branch is then 0, and every entry that was stored during it leaves the cache.
 * Source: Sang, Bacchus, Beame, Kautz and Pitassi, "Combining component caching and clause learning
 * for effective model counting" (2004).
 */
final class ComponentSearch<T> {
  private static final Component[] NO_PARTS = {};

  /** A component that is being searched, and the branch that it is in. */
  final class Frame {
    final Component component;

    /** The literal of this branch; unused in the first frame, which has one branch. */
    int literal;

    boolean isLastBranch;

    /** The sum of the finished branch, and the product of what this one has finished. */
    T sum = sums.zero();

    T product = sums.zero();
    Component[] parts = NO_PARTS;
    int finishedParts;
    private long cacheMark;

    private Frame(Component component) {
      this.component = component;
    }
  }

  private final Formula formula;
  private final Sums<T> sums;
  private final ComponentCache<T> cache;
  private final Propagator state;
  private final Branching branching;
  private final ComponentSplitter splitter;
  private final List<Frame> frames = new ArrayList<>();

  /**
   * Learned clauses of one literal. Levels are never undone out of turn, so each branch sets them
   * anew.
   */
  private final Ints units = new Ints();

  private int latestLemma = Propagator.NONE;
  private long stackBytes;
  private @Nullable T result;

  /**
   * The formula's clauses have two literals or more, and so do those that are {@code implied} by
   * them.
   */
  ComponentSearch(
      Formula formula,
      List<int[]> implied,
      TreeDecomposition tree,
      Sums<T> sums,
      ComponentCache<T> cache) {
    this.formula = formula;
    this.sums = sums;
    this.cache = cache;
    this.state =
        Propagator.of(
            formula.variables(),
            Stream.concat(formula.clauses().stream(), implied.stream()).toList());
    this.branching = new Branching(formula, tree);
    this.splitter = new ComponentSplitter(formula, state.values, branching);
    Frame whole = new Frame(splitter.whole());
    whole.isLastBranch = true;
    frames.add(whole);
    split(whole);
  }

  long steps() {
    return state.steps() + splitter.steps();
  }

  /** The memory of the components that are waiting or being searched. */
  long stackBytes() {
    return stackBytes;
  }

  /** The components that are being searched, the whole formula first. */
  List<Frame> frames() {
    return frames;
  }

  Optional<T> result() {
    return Optional.ofNullable(result);
  }

  boolean isFinished() {
    return result != null;
  }

  /** Looks up one component, or starts one branch, or ends one. */
  void step() {
    Frame frame = frames.get(frames.size() - 1);
    if (frame.finishedParts == frame.parts.length || sums.isZero(frame.product)) {
      endBranch(frame);
      return;
    }
    Component part = frame.parts[frame.finishedParts];
    T known = cache.get(part.key());
    if (known != null) {
      finishPart(frame, known);
    } else {
      Frame child = new Frame(part);
      frames.add(child);
      latestLemma = Propagator.NONE;
      startBranch(child, branching.decide(part.branchVariable()));
    }
  }

  private void finishPart(Frame frame, T value) {
    frame.product = sums.times(frame.product, value);
    frame.finishedParts++;
  }

  private void startBranch(Frame frame, int literal) {
    frame.literal = literal;
    frame.product = sums.zero();
    frame.parts = NO_PARTS;
    frame.finishedParts = 0;
    state.decide(literal);
    for (int i = 0; i < units.size(); i++) {
      if (!state.force(units.get(i))) {
        return;
      }
    }
    if (latestLemma != Propagator.NONE) {
      state.imply(latestLemma);
    }
    int conflict = state.propagate();
    if (conflict == Propagator.NONE) {
      split(frame);
    } else {
      learn(conflict);
    }
  }

  private void learn(int conflict) {
    Propagator.Lemma lemma = state.learn(conflict).orElse(null);
    branching.noteConflict(state.involved());
    if (lemma != null) {
      latestLemma = lemma.index();
      if (lemma.index() == Propagator.NONE) {
        units.add(lemma.literal());
      }
    }
  }

  private void split(Frame frame) {
    ComponentSplitter.Split split = splitter.split(frame.component);
    frame.product = sums.product(split.literals(), split.free());
    frame.parts = split.parts();
    frame.cacheMark = cache.now();
    for (Component part : frame.parts) {
      stackBytes += part.bytes();
    }
  }

  private void endBranch(Frame frame) {
    boolean isZero = sums.isZero(frame.product);
    if (isZero && frame.parts.length > 1) {
      cache.dropSince(frame.cacheMark);
    }
    for (Component part : frame.parts) {
      stackBytes -= part.bytes();
    }
    frame.sum = sums.plus(frame.sum, frame.product);
    if (frames.size() == 1) {
      result = frame.sum;
      cache.clear();
      return;
    }
    state.backtrack(frames.size() - 2);
    // Of hidden variables, only one solution is wanted.
    if (!frame.isLastBranch && (isZero || !formula.hidden().get(frame.literal >> 1))) {
      frame.isLastBranch = true;
      startBranch(frame, frame.literal ^ 1);
      return;
    }
    cache.put(frame.component.key(), frame.sum, sums.bytes(frame.sum));
    frames.remove(frames.size() - 1);
    finishPart(frames.get(frames.size() - 1), frame.sum);
  }
}
