package example.wolff;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.partita.Partita;
import org.partita.SamplerReport;
import org.partita.api.Estimate;

class WolffTest {
  @Test
  void passesPartitasChecks() {
    SamplerReport report = Partita.create().sampler(new Wolff()).seed(1).checkSampler();
    assertTrue(report.passed(), report.toString());
  }

  /** The value is Kaufman's. A correct sampler misses it about once in a thousand seeds at most. */
  @Test
  void isFoundOnTheClassPathAndTakesItsOption() {
    Estimate estimate =
        Partita.create()
            .model("ising")
            .graph("torus:8x8")
            .beta(0.88)
            .seed(1)
            .set("confidence", 0.999)
            .set("sampler", "wolff")
            .set("samplers.wolff.clusters", 4)
            .estimate();
    assertEquals("wolff", estimate.approach().sampler());
    assertTrue(estimate.contains(3.756307527));
  }
}
