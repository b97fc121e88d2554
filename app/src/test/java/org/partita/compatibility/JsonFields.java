package org.partita.compatibility;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** Flattens a JSON object into its fields. */
final class JsonFields {
  /** The last digits of a result may differ between machines and orders of summation. */
  private static final MathContext DIGITS = new MathContext(9);

  private JsonFields() {}

  /** A field at a path such as {@code plan.kappa}, where {@code []} stands for any index. */
  record Field(String path, String type, String value) {}

  static List<Field> of(String json) throws IOException {
    List<Field> fields = new ArrayList<>();
    try (JsonParser parser = new JsonFactory().createParser(json)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        String path = parser.getParsingContext().pathAsPointer().toString();
        if (!path.isEmpty() && (token.isScalarValue() || token.isStructStart())) {
          fields.add(
              new Field(
                  path.substring(1).replaceAll("/\\d+", "[]").replace('/', '.'),
                  type(token),
                  token == JsonToken.VALUE_NUMBER_FLOAT
                      ? parser.getDecimalValue().round(DIGITS).stripTrailingZeros().toPlainString()
                      : parser.getText()));
        }
      }
    }
    return fields;
  }

  private static String type(JsonToken token) {
    return switch (token) {
      case START_OBJECT -> "object";
      case START_ARRAY -> "array";
      case VALUE_STRING -> "string";
      case VALUE_NUMBER_INT -> "integer";
      case VALUE_NUMBER_FLOAT -> "number";
      case VALUE_TRUE, VALUE_FALSE -> "boolean";
      default -> "null";
    };
  }
}
