package org.partita.internal.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.partita.api.Guarantee;
import org.partita.api.Mean;
import org.partita.estimator.internal.expectation.MarginalResult;

/** Marginals as maps of a lattice: one for each value, and one of their errors. */
final class MarginalMaps {
  /** A map is a few hundred pixels wide, so more marks would only make the page larger. */
  private static final int MOST_MARKS = 1 << 16;

  private static final int MOST_VALUES = 8;

  /**
   * The colours of probabilities span at least this, so that noise does not look like a pattern.
   */
  private static final double LEAST_SPAN = 0.1;

  private record Layer(
      String caption, double leastSpan, ToDoubleFunction<MarginalResult.Marginal> quantity) {}

  /**
   * What is drawn: a mark for each variable, or for each square block of a large lattice.
   *
   * @param side of a block, in lattice spacings; 0 if there are no blocks
   * @param members the variables of each mark
   */
  private record Marks(int side, List<SiteLayout.Point> places, List<List<Integer>> members) {}

  private MarginalMaps() {}

  static MeanReport.Figures of(MarginalResult result, SiteLayout layout) {
    List<MarginalResult.Marginal> marginals = result.marginals();
    List<String> values = marginals.get(0).variable().values();
    if (values.size() > MOST_VALUES
        || !marginals.stream().allMatch(marginal -> marginal.variable().values().equals(values))) {
      return MarginalBars.of(result);
    }
    List<Layer> layers = layers(values, result.run().approach().guarantee());
    Marks marks = marks(layout.places());
    boolean blocks = marks.side > 0;
    String html =
        """
        <section id="maps">
        <h2>On the lattice</h2>
        <p>%s Point at a mark to read it. A grey mark has no estimate.</p>
        <div class="plots">%s</div>
        <pre class="names" hidden>
        %s</pre>
        </section>
        """
            .formatted(
                blocks
                    ? "Each mark is the average over a block of "
                        + marks.side
                        + " by "
                        + marks.side
                        + " lattice spacings, which hides any finer pattern."
                    : "Each mark is a variable.",
                layers.stream()
                    .map(
                        layer ->
                            "<figure>" + HtmlReport.cell("figcaption", layer.caption) + "</figure>")
                    .collect(Collectors.joining()),
                blocks
                    ? ""
                    : marginals.stream()
                        .map(
                            marginal ->
                                Escape.html(
                                    Escape.terminal(marginal.variable().name()).replace('\n', ' ')))
                        .collect(Collectors.joining("\n")));
    return new MeanReport.Figures(
        html,
        "{map: {round: "
            + (!blocks && !layout.isSquare())
            + ", size: "
            + (blocks ? 1 : layout.markSize())
            + ", x: "
            + numbers(marks.places.stream().mapToDouble(SiteLayout.Point::x))
            + ", y: "
            + numbers(marks.places.stream().mapToDouble(SiteLayout.Point::y))
            + ", layers: "
            + layers.stream()
                .map(
                    layer ->
                        "{leastSpan: "
                            + layer.leastSpan
                            + ", values: "
                            + numbers(averages(layer, marks, marginals))
                            + "}")
                .toList()
            + "}}");
  }

  /** Of two values the second says it all. */
  private static List<Layer> layers(List<String> values, Guarantee guarantee) {
    List<Layer> layers = new ArrayList<>();
    for (int v = values.size() == 2 ? 1 : 0; v < values.size(); v++) {
      int value = v;
      layers.add(
          new Layer(
              "The probability of the value " + values.get(value),
              LEAST_SPAN,
              marginal -> marginal.probabilities().get(value).value()));
    }
    if (!MeanWording.isProven(guarantee)) {
      layers.add(largest("The standard error", Mean::stdError));
    } else if (guarantee != Guarantee.EXACT) {
      layers.add(
          largest(
              "The distance between the proven ends",
              mean -> mean.provenHigh() - mean.provenLow()));
    }
    return layers;
  }

  private static Layer largest(String caption, ToDoubleFunction<Mean> error) {
    return new Layer(
        caption,
        0,
        marginal -> marginal.probabilities().stream().mapToDouble(error).max().orElseThrow());
  }

  private static Marks marks(List<SiteLayout.Point> variables) {
    int side =
        variables.size() <= MOST_MARKS
            ? 0
            : (int) Math.ceil(Math.sqrt((double) variables.size() / MOST_MARKS));
    Marks marks = new Marks(side, new ArrayList<>(), new ArrayList<>());
    Map<SiteLayout.Point, List<Integer>> byPlace = new HashMap<>();
    for (int variable = 0; variable < variables.size(); variable++) {
      SiteLayout.Point own = variables.get(variable);
      SiteLayout.Point place =
          side == 0
              ? own
              : new SiteLayout.Point(Math.floor(own.x() / side), Math.floor(own.y() / side));
      List<Integer> members = side == 0 ? null : byPlace.get(place);
      if (members == null) {
        members = new ArrayList<>();
        byPlace.put(place, members);
        marks.places.add(place);
        marks.members.add(members);
      }
      members.add(variable);
    }
    return marks;
  }

  private static DoubleStream averages(
      Layer layer, Marks marks, List<MarginalResult.Marginal> marginals) {
    return marks.members.stream()
        .mapToDouble(
            members ->
                members.stream()
                    .map(marginals::get)
                    .mapToDouble(layer.quantity)
                    .average()
                    .orElseThrow());
  }

  /** A float's digits are plenty for a colour, and halve the page. */
  private static String numbers(DoubleStream numbers) {
    return numbers
        .mapToObj(number -> Float.toString((float) number))
        .collect(Collectors.joining(",", "[", "]"));
  }
}
