package example.wolff;

import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.NullMarked;
import org.partita.api.Graph;
import org.partita.api.Interval;
import org.partita.api.Kernel;
import org.partita.api.Model;
import org.partita.api.Move;
import org.partita.api.Offer;
import org.partita.api.Options;
import org.partita.api.SamplerProvider;
import org.partita.api.SpinSystem;

/**
 * Wolff's cluster move: grows one cluster from a random site, and gives it a fresh value.
 *
 * <p>It needs a ferromagnet without a field, and leaves the Gibbs distribution invariant. It claims
 * no mixing bound. A cluster costs time in proportion to its size. Source: Wolff, Physical Review
 * Letters 62 (1989).
 */
@NullMarked
public final class Wolff implements SamplerProvider {
  @Override
  public String name() {
    return "wolff";
  }

  @Override
  public String summary() {
    return "single-cluster updates for ferromagnets without a field";
  }

  @Override
  public Offer offer(Model model, Interval betas, Options options) {
    if (!(model instanceof SpinSystem spins) || !spins.isFerromagnetic(betas) || spins.hasField()) {
      return Offer.declined("it needs a ferromagnet without a field");
    }
    // Fixed beforehand: a count that depended on the clusters' sizes would bias the chain.
    int clusters = options.integer("clusters", 1 + model.sites() / 32, 1, 1_000_000);
    return Offer.of(Kernel.of(model, () -> new Sweep(spins, clusters, new int[model.sites()])));
  }

  private record Sweep(SpinSystem model, int clusters, int[] stack) implements Move {
    @Override
    public void sweep(int[] state, double beta, UniformRandomProvider random) {
      for (int i = 0; i < clusters; i++) {
        int seed = random.nextInt(state.length);
        // The old value may be drawn too, or the chain would be periodic at beta = 0.
        int value = random.nextInt(model.states());
        if (value != state[seed]) {
          repaint(state, seed, value, beta, random);
        }
      }
    }

    private void repaint(
        int[] state, int seed, int value, double beta, UniformRandomProvider random) {
      Graph graph = model.graph();
      int old = state[seed];
      state[seed] = value;
      stack[0] = seed;
      for (int size = 1; size > 0; ) {
        int site = stack[--size];
        for (int i = 0; i < graph.degree(site); i++) {
          int next = graph.neighbour(site, i);
          if (state[next] == old
              && random.nextDouble() >= Math.exp(-beta * graph.weight(graph.edge(site, i)))) {
            state[next] = value;
            stack[size++] = next;
          }
        }
      }
    }
  }
}
