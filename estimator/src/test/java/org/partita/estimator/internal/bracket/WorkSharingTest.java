package org.partita.estimator.internal.bracket;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.partita.api.Cost;
import org.partita.api.Guarantee;
import org.partita.estimator.internal.confidence.Bet;
import org.partita.estimator.internal.run.Spending;
import org.partita.estimator.internal.source.RoundRequest;
import org.partita.estimator.internal.source.TaskPlan;

class WorkSharingTest {
  private static final double NEVER = Double.POSITIVE_INFINITY;
  private static final WorkSharing UNDER_WAY = new WorkSharing(NEVER, 0, true, false);

  private static WorkSharing.Bid bid(
      String name, boolean bets, double nanos, boolean isPilot, RoundRequest.Prospect prospect) {
    List<Bet> placed =
        bets ? List.of(new Bet(Bet.Kind.DIRECT, Guarantee.PROVEN, 0.5, 0, 0, 0)) : List.of();
    return new WorkSharing.Bid(
        name,
        new RoundRequest(
            List.of(TaskPlan.forRow(0, placed, nanos, Spending.NONE)),
            1,
            isPilot,
            prospect,
            () -> new Cost(0, 0, 0)),
        0,
        1);
  }

  private static WorkSharing.Bid proof(String name, double remaining) {
    return bid(name, true, 10, false, new RoundRequest.Prospect(true, remaining, 1));
  }

  private static WorkSharing.Bid search(double nanos) {
    return bid("search", false, nanos, true, new RoundRequest.Prospect(true, NEVER, 1));
  }

  private static WorkSharing.Bid longShot(double nanos) {
    return bid("long shot", false, nanos, true, new RoundRequest.Prospect(true, NEVER, 1, true));
  }

  private static WorkSharing.Bid unproven(double nanos, double remaining) {
    return bid("unproven", true, nanos, false, new RoundRequest.Prospect(false, remaining, 1));
  }

  private static String chosen(WorkSharing rule, WorkSharing.Bid... bids) {
    return rule.choose(List.of(bids)).map(WorkSharing.Bid::source).orElse("none");
  }

  @Test
  void aSearchThatGivesFirstEndsComesEvenBeforeWeightsButOnlyAtTheStart() {
    WorkSharing.Bid quick =
        bid("ends", false, 50, true, new RoundRequest.Prospect(true, NEVER, 1, false, true));
    assertThat(chosen(new WorkSharing(NEVER, 0, false, false), proof("proof", 20), quick))
        .isEqualTo("ends");
    assertThat(chosen(UNDER_WAY, proof("proof", 20), quick)).isEqualTo("proof");
  }

  @Test
  void theCheapestWeightsComeBeforeAnySearchOrProof() {
    assertThat(
            chosen(
                new WorkSharing(NEVER, 0, false, false),
                search(1),
                proof("proof", 20),
                unproven(5, NEVER)))
        .isEqualTo("unproven");
  }

  @Test
  void aPilotThatExpectsToFinishGivesTheFirstWeightsEvenIfItIsDearer() {
    assertThat(
            chosen(
                new WorkSharing(NEVER, 0, false, false),
                bid("pilot", true, 20, true, new RoundRequest.Prospect(true, 100, 1)),
                unproven(5, NEVER)))
        .isEqualTo("pilot");
  }

  @Test
  void theProofThatEndsSoonestLeads() {
    assertThat(chosen(UNDER_WAY, proof("slow", 1000), proof("quick", 100), unproven(1, 1)))
        .isEqualTo("quick");
  }

  @Test
  void aSearchGetsFourPerCentOfTheLeadersWorkOrOfTheHorizon() {
    assertThat(chosen(UNDER_WAY, proof("leader", 1000), search(39))).isEqualTo("search");
    assertThat(chosen(UNDER_WAY, proof("leader", 1000), search(41))).isEqualTo("leader");
    assertThat(chosen(new WorkSharing(500, 0, true, false), proof("leader", 1000), search(39)))
        .isEqualTo("leader");
  }

  @Test
  void unprovenWorkWaitsForASearchUnlessTimeIsLimited() {
    assertThat(chosen(UNDER_WAY, search(1e6), unproven(1, 100))).isEqualTo("search");
    assertThat(chosen(new WorkSharing(1e9, 0.3, true, false), search(100), unproven(29, 100)))
        .isEqualTo("unproven");
    assertThat(chosen(new WorkSharing(1e9, 0.3, true, false), search(100), unproven(31, 100)))
        .isEqualTo("search");
  }

  @Test
  void aLongShotIsTriedOnlyBesideMuchGreaterWork() {
    assertThat(chosen(UNDER_WAY, longShot(39), unproven(1, 1000))).isEqualTo("long shot");
    assertThat(chosen(UNDER_WAY, longShot(41), unproven(100, 1000))).isEqualTo("unproven");
  }

  @Test
  void onceTheUnprovenIntervalSufficesOnlyAProofGoesOn() {
    WorkSharing sufficed = new WorkSharing(NEVER, 0.3, true, true);
    assertThat(chosen(sufficed, unproven(1, 1000), longShot(1))).isEqualTo("none");
    assertThat(chosen(sufficed, unproven(1, 1000), search(100))).isEqualTo("search");
  }
}
