package org.partita.models.internal.io;

import java.util.List;
import org.partita.api.BadInputException;

/**
 * Formats that Partita knows but does not read. They are refused by name, since a reader of lines
 * might accept them.
 */
public final class ForeignFormats {
  private record Format(String name, String signature, String advice) {}

  private static final String GRAPHML = "Save the graph as GraphML or as an edge list";
  private static final String XML = "\\A\\s*+(?=<)[\\s\\S]{0,2000}?";

  private static final List<Format> FORMATS =
      List.of(
          new Format("GEXF", XML + "<gexf[\\s>]", GRAPHML),
          new Format(
              "ALPS XML",
              XML + "<(?-i:LATTICES|LATTICEGRAPH|GRAPH)[\\s>]",
              "Save the bonds as an edge list"),
          new Format("XMLBIF", XML + "<bif[\\s>]", "Save the network as BIF or UAI"),
          new Format("GXL", XML + "<gxl[\\s>]", GRAPHML),
          new Format("XML other than GraphML", "\\A\\s*+<\\?xml", GRAPHML),
          new Format(
              "Ergo",
              "/\\*\\s*+(?:Probabilities|Names)\\s*+\\*/\\s*+\\d",
              "Convert the network to UAI"),
          new Format(
              "Hugin NET",
              "^\\h*+net\\s*+\\{[\\s\\S]*?^\\h*+(?:discrete\\s+)?node\\s",
              "Save the network as BIF or UAI"),
          new Format(
              "JSON or a printed Python list",
              "\\A\\s*+(?:\\{\\s*+\"[^\"\\n]*+\"\\s*+:|\\[\\s*+[\\[{(])",
              "Save the numbers as a matrix or an edge list"),
          new Format(
              "the LG format of Julia's Graphs.jl",
              "\\A\\s*+\\d++,\\d++,[ud],[^,\\n]*+(?:,\\d++,U?Int\\d++,|\\n\\d++,\\d++$)",
              GRAPHML),
          new Format("LEDA", "^LEDA\\.GRAPH", GRAPHML),
          new Format("Tulip", "\\A\\s*+\\(tlp\\s", GRAPHML),
          new Format("UCINET DL", "\\A\\s*+dl\\s++n\\w?\\s*+=", GRAPHML),
          new Format("GUESS GDF", "^nodedef>", GRAPHML),
          new Format("TSPLIB", "^\\h*+(?:NODE_COORD|EDGE_DATA|EDGE_WEIGHT)_SECTION", GRAPHML),
          new Format("SteinLib or PACE Steiner", "^\\h*+SECTION\\h++Graph\\h*+$", GRAPHML),
          new Format(
              "digraph6", "\\A\\s*+(?:>>digraph6<<|&[?-~]++\\s*+\\z)", "Save the graph as graph6"));

  private ForeignFormats() {}

  public static void refuse(TextFile file) {
    if (List.of("erg", "ergo").contains(file.extension())) {
      throw refusal(file, "Ergo", "Convert the network to UAI");
    }
    FORMATS.stream()
        .filter(format -> file.shows(format.signature) && !file.shows("<(\\w+:)?graphml[\\s>]"))
        .findFirst()
        .ifPresent(
            format -> {
              throw refusal(file, format.name, format.advice);
            });
  }

  public static BadInputException refusal(TextFile file, String format, String advice) {
    return file.error("this is " + format + ", a format that Partita does not read. " + advice);
  }
}
