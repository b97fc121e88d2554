package org.partita.internal.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.List;
import org.partita.api.Approach;
import org.partita.api.Cost;
import org.partita.api.Description;
import org.partita.internal.Version;

/** The parts that the JSON of several commands has in common. */
final class Json {
  @FunctionalInterface
  interface Fields {
    void write(JsonGenerator json) throws IOException;
  }

  private Json() {}

  /** How an answer was found, what a repeat needs, and what it cost. */
  static void provenance(JsonGenerator json, Approach approach, long seed, Cost cost)
      throws IOException {
    json.writeStringField("evidence", approach.evidence());
    json.writeStringField("method", approach.method());
    json.writeStringField("sampler", approach.sampler());
    json.writeStringField("choice", approach.choice());
    json.writeNumberField("seed", seed);
    json.writeStringField("version", Version.current());
    json.writeNumberField("oracleCalls", cost.oracleCalls());
    json.writeNumberField("siteUpdates", cost.siteUpdates());
    json.writeNumberField("seconds", cost.seconds());
  }

  static void model(JsonGenerator json, Description model) throws IOException {
    json.writeObjectFieldStart("model");
    json.writeStringField("name", model.name());
    json.writeNumberField("sites", model.sites());
    json.writeNumberField("edges", model.edges());
    json.writeStringField("hamiltonian", model.hamiltonian());
    json.writeStringField("source", model.source());
    json.writeEndObject();
  }

  static void strings(JsonGenerator json, String field, List<String> values) throws IOException {
    json.writeFieldName(field);
    json.writeArray(values.toArray(String[]::new), 0, values.size());
  }

  /** Jackson writes values that are not finite as the strings "Infinity", "-Infinity" and "NaN". */
  static void object(PrintWriter out, Fields fields) {
    try (JsonGenerator json =
        new JsonFactory()
            .createGenerator(out)
            .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
            .useDefaultPrettyPrinter()) {
      json.writeStartObject();
      fields.write(json);
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.println();
  }
}
