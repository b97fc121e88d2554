package org.partita.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPathFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.partita.Runs;
import org.partita.compatibility.Contract.Entry;

/** Programs that were written against a release must still build and link. */
class ReleasedLibraryTest {
  @Test
  void everyReleasedSignatureStays() {
    List<Entry> types = Contract.SIGNATURES.read();
    ClassLoader loader = getClass().getClassLoader();
    assertThat(types)
        .extracting(Entry::subject)
        .contains("org.partita.Partita", "org.partita.api.Model", "org.partita.models.Models");
    assertThat(
            types.stream()
                .flatMap(type -> type.brokenBy(Signatures.of(type.subject(), loader)).stream()))
        .as("breaks of the released Java API")
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "api, partita-api, org.partita.api",
    "models, partita-models, org.partita.models",
    "samplers, partita-samplers, org.partita.samplers",
    "estimator, partita-estimator, org.partita.estimator",
    "app, partita-app, org.partita",
    "spark, partita-spark, org.partita.spark"
  })
  void anArtifactKeepsItsNames(String folder, String artifact, String module) throws Exception {
    assertThat(pom(".", "/project/modules/module[.='" + folder + "']")).isEqualTo(folder);
    assertThat(pom(folder, "(/project/parent/groupId | /project/groupId)[last()]"))
        .isEqualTo("org.partita");
    assertThat(pom(folder, "/project/artifactId")).isEqualTo(artifact);
    assertThat(pom(folder, "/project/properties/module.name")).isEqualTo(module);
    assertThat(pom(".", "//manifestEntries/Automatic-Module-Name")).isEqualTo("${module.name}");
  }

  private static String pom(String folder, String path) throws Exception {
    return XPathFactory.newDefaultInstance()
        .newXPath()
        .evaluate(
            path,
            DocumentBuilderFactory.newDefaultInstance()
                .newDocumentBuilder()
                .parse(Runs.ROOT.resolve(folder).resolve("pom.xml").toFile()));
  }
}
