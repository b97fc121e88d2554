package org.partita.estimator.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.partita.api.internal.Task;

/** Some independent states at one beta. The result has one part for each. */
record SampleTask(Workshop.Source source, double distance, int count, long index)
    implements Task<Workshop> {
  @Override
  public String label() {
    return "sample " + index + " " + count;
  }

  @Override
  public double[] run(Workshop workshop) {
    Meter meter = new Meter(workshop, workshop.stream(Workshop.Purpose.SAMPLE, index, 0));
    List<int[]> states =
        meter.draw(source, Meter.repeated(source.betas().low(), count), distance, true).states();
    return Packed.pack(
        Stream.concat(
                Stream.of(meter.reading()),
                states.stream().map(state -> Arrays.stream(state).asDoubleStream().toArray()))
            .toArray(double[][]::new));
  }
}
