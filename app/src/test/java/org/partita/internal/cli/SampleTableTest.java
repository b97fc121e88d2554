package org.partita.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.partita.Runs;

class SampleTableTest {
  private static final String ISING = "sample --model ising --beta 0.3 --seed 1 --samples 20 ";

  @TempDir Path folder;

  private static List<String> column(Runs.Output output, String name) {
    List<List<String>> lines = output.out().lines().map(Splitter.on(',')::splitToList).toList();
    int place = lines.get(0).indexOf(name);
    return lines.stream().skip(1).map(line -> line.get(place)).toList();
  }

  @Test
  void numberedSitesAreSortedOnRequestAndOtherwiseWarnedOf() throws IOException {
    Path graph = Files.writeString(folder.resolve("g.txt"), "0 10\n10 2\n2 1\n1 0\n");
    Runs.Output usual = Runs.cli(ISING + "--graph", graph);
    Runs.Output sorted = Runs.cli(ISING + "--site-order numeric --graph", graph);
    Runs.Output kept = Runs.cli(ISING + "--site-order model --graph", graph);

    assertThat(usual.out()).startsWith("energy,0,10,2,1").isEqualTo(kept.out());
    assertThat(usual.err())
        .contains("warning: ", "site 10 comes before site 1,", "--site-order numeric");
    assertThat(sorted.out()).startsWith("energy,0,1,2,10");
    assertThat(sorted.err() + kept.err()).doesNotContain("numeric order");
    for (String name : List.of("energy", "0", "1", "2", "10")) {
      assertThat(column(sorted, name)).isEqualTo(column(usual, name));
    }
  }

  @Test
  void sitesInOrderNeedNoWarningAndOtherNamesKeepTheirPlaces() {
    assertThat(Runs.cli(ISING + "--graph torus:4x4").err()).doesNotContain("warning");
    List<String> names = List.of("b", "7", "a", "-1", "inf", "3");
    assertThat(NumericOrder.of(names.size(), names::get)).containsExactly(0, 3, 2, 5, 4, 1);
    assertThat(Runs.cli(ISING + "--graph cycle:3 --site-order up").err())
        .contains("--site-order cannot be 'up'");
  }

  @Test
  void statesGoByTheirNamesOnRequest() {
    String physics = ISING + "--graph cycle:4 --convention physics";
    assertThat(column(Runs.cli(physics + " --state-names"), "2"))
        .isEqualTo(
            column(Runs.cli(physics), "2").stream()
                .map(value -> value.equals("0") ? "-1" : "1")
                .toList());
    Runs.Output bell =
        Runs.cli(
            "sample --seed 1 --state-names --observe storm=yes",
            Runs.ROOT.resolve("examples/data/bell.bif"));
    assertThat(column(bell, "bell")).isSubsetOf("silent", "rings");
    assertThat(column(bell, "ann")).isSubsetOf("quiet", "calls");
  }

  @Test
  void helperSitesKeepTheirColumnsAndNumbers() throws IOException {
    Path formula =
        Files.writeString(
            folder.resolve("long.cnf"), "p cnf 14 1\n1 2 3 4 5 6 7 8 9 10 11 12 13 14 0\n");
    Runs.Output usual = Runs.cli("sample --seed 1", formula);
    assertThat(usual.out()).contains("clause");
    assertThat(Runs.cli("sample --seed 1 --state-names --site-order numeric", formula).out())
        .isEqualTo(usual.out());
  }
}
