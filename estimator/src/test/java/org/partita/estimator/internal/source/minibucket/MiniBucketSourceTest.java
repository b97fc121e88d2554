package org.partita.estimator.internal.source.minibucket;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.partita.estimator.internal.problem.MethodName;
import org.partita.estimator.internal.run.Fields;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.SourceDriver;
import org.partita.estimator.internal.source.TaskEvidence;
import org.partita.estimator.internal.source.TaskPlan;
import org.partita.estimator.internal.source.TinyRun;
import org.partita.estimator.internal.source.WeightSource;
import org.partita.estimator.internal.source.WeightSourceContract;

class MiniBucketSourceTest extends WeightSourceContract {
  @Override
  protected WeightSource.Factory factory() {
    return new MiniBucketSource.Factory();
  }

  @Override
  protected TinyRun run() {
    return TinyRun.of(TinyRun.GLASS, MethodName.MINI_BUCKET, 1.0);
  }

  private static MiniBucketTasks.Job job(RoundRequest request) {
    return request.plans().get(0).details().as(MiniBucketTasks.Job.class);
  }

  @Test
  void tablesComeFirstThenPopulationsAndThenDrawsThatAtMostTriple() {
    SourceDriver driver = driver();
    List<RoundRequest> requests =
        IntStream.range(0, 4).mapToObj(round -> driver.step().orElseThrow()).toList();
    assertThat(requests)
        .extracting(request -> job(request).kind())
        .containsExactly(
            MiniBucketTasks.Kind.BUILD,
            MiniBucketTasks.Kind.POPULATION,
            MiniBucketTasks.Kind.DRAWS,
            MiniBucketTasks.Kind.DRAWS);
    assertThat(job(requests.get(3)).count() * requests.get(3).size())
        .isLessThanOrEqualTo(2 * job(requests.get(2)).count() * requests.get(2).size());
  }

  @Test
  void tablesWhoseBoundIsAboveTheBetsGiveNoDrawAndAreBuiltAgain() {
    SourceDriver driver = driver();
    driver.step();
    driver.step();
    RoundRequest request = driver.propose().orElseThrow();
    MiniBucketTasks.Job job = job(request);
    TaskPlan stale =
        new TaskPlan(
            request.plans().get(0).targets(),
            1,
            Fields.of(
                new MiniBucketTasks.Job(
                    job.kind(),
                    job.beta(),
                    job.recipe(),
                    job.count(),
                    job.floor(),
                    job.logBound() - 1e-6,
                    job.basis())));
    TaskEvidence evidence = driver.run(stale, 99);
    assertThat(evidence.weights()).hasSize(2).allMatch(weights -> weights.size() == 0);
    driver.merge(new SourceDriver.Done(stale, evidence));
    assertThat(job(driver.propose().orElseThrow()).kind()).isEqualTo(MiniBucketTasks.Kind.BUILD);
  }
}
