package org.partita;

/** A source of weights needs one binding, and no change to any other class. */
class AddedSourceTest {
  /** Knows ln Z of an Ising ring, and draws weights of Z times a uniform number near 1. */
  private record RingSource(double lnZ) implements WeightSource {
    record Draws(double lnZ, long index) implements Task<TaskContext, TaskEvidence> {
      @Override
      public Task.Result<TaskEvidence> run(TaskContext context) {
        UniformRandomProvider random = context.streams().get(Streams.Purpose.WEIGHTS, index, 0);
        Function<Double, Weights> around =
            log ->
                Weights.each(
                    random.doubles(64, 0.99, 1.01).map(factor -> log + Math.log(factor)).toArray());
        return new Task.Result<>(
            new TaskEvidence(
                List.of(around.apply(lnZ), around.apply(-lnZ)),
                List.of(),
                Fields.of(Spending.NONE)),
            Spending.NONE);
      }
    }

    @Override
    public List<Integer> rows() {
      return List.of(0);
    }

    @Override
    public Optional<RoundRequest> propose(PlanningState now) {
      List<Bet> bets =
          Stream.of(Bet.Kind.DIRECT, Bet.Kind.RECIPROCAL)
              .map(kind -> new Bet(kind, Guarantee.PROVEN, 0.9, 1e-9, 0, 0))
              .toList();
      return Optional.of(
          new RoundRequest(
              List.of(TaskPlan.forRow(0, bets, 1000, Spending.NONE)),
              1,
              false,
              new RoundRequest.Prospect(true, 1000, 1),
              () -> new Cost(0, 0, 0)));
    }

    @Override
    public Task<TaskContext, TaskEvidence> task(TaskPlan plan, long index) {
      return new Draws(lnZ, index);
    }

    @Override
    public boolean learn(TaskPlan plan, TaskEvidence result) {
      return true;
    }

    @Override
    public Summary summary(PlanningState now) {
      Grounds grounds = new Grounds("the ring's formula", "the ring's formula", "");
      return new Summary(
          new Approach(
              "ring", "none", "", Guarantee.PROVEN, true, grounds.sentence(), Optional.empty()),
          false,
          List.of(),
          grounds,
          OptionalDouble.empty());
    }
  }

  private static final class Rings implements WeightSource.Factory {
    @Override
    public String name() {
      return "ring";
    }

    @Override
    public List<WeightSource> create(
        SourceSetup setup, List<Integer> rows, BiConsumer<Integer, RefusalException> refused) {
      return List.of(
          new RingSource(
              setup.problem().model().sites() * Math.log1p(Math.exp(-setup.problem().beta()))));
    }
  }

  @Test
  void autoUsesItWhereItIsCheapest() {
    Estimate estimate =
        Partita.create(
                binder ->
                    Multibinder.newSetBinder(binder, WeightSource.Factory.class)
                        .addBinding()
                        .toInstance(new Rings()))
            .model("ising")
            .graph("cycle:5000")
            .beta(1)
            .set("proof.max-work", 0)
            .seed(1)
            .estimate();
    assertThat(estimate.approach().method()).isEqualTo("ring");
    assertThat(estimate.approach().evidence())
        .isEqualTo("Both ends follow from the ring's formula.");
    assertThat(estimate.converged() && estimate.contains(5000 * Math.log1p(Math.exp(-1)))).isTrue();
  }
}
