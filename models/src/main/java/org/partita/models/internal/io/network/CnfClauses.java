package org.partita.models.internal.io.network;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.partita.api.internal.text.Numbers;
import org.partita.models.internal.io.Line;
import org.partita.models.internal.io.TextFile;
import org.partita.models.internal.io.Warnings;

/** Reads the clauses and XOR lines of a formula, and checks their number against the header. */
final class CnfClauses {
  private final CnfHeader header;
  private final CnfTables tables;
  private final List<Integer> open = new ArrayList<>();
  private @Nullable Line openXor;
  private long clauses;
  private long xors;

  CnfClauses(CnfHeader header, CnfTables tables) {
    this.header = header;
    this.tables = tables;
  }

  /** A clause may span lines, and a line may hold several. */
  void readLiterals(Line line) {
    requireNoOpenXor();
    for (String word : line.words()) {
      int literal = header.literal(line, word);
      if (literal == 0) {
        close();
      } else {
        open.add(literal);
      }
    }
  }

  /** Reads {@code x1 -2 0} or {@code x 1 -2 0}. */
  void readXor(Line line) {
    requireNoOpenXor();
    if (!open.isEmpty()) {
      throw line.error("the clause before this XOR does not end in 0");
    }
    List<Integer> literals =
        Line.words(line.text().substring(1)).stream()
            .map(word -> header.literal(line, word))
            .toList();
    int end = literals.indexOf(0);
    if (end == 0) {
      throw line.error(
          "programs disagree on an XOR of no literals. Remove it, or write the empty clause '0'");
    } else if (end > 0 && end < literals.size() - 1) {
      throw line.expected("one XOR on a line, with nothing after its 0");
    }
    open.addAll(end < 0 ? literals : literals.subList(0, end));
    openXor = line;
    if (end > 0) {
      close();
    }
  }

  private void requireNoOpenXor() {
    if (openXor != null) {
      throw openXor.error("this XOR does not end in 0 on its line");
    }
  }

  private void close() {
    if (openXor == null) {
      clauses++;
      tables.addClause(open, clauses + xors);
    } else {
      xors++;
      tables.addXor(open, clauses + xors);
    }
    open.clear();
    openXor = null;
  }

  void finish(Warnings warnings) {
    if (!open.isEmpty()) {
      close();
      TextFile file = header.line().file();
      if (header.clauses() != clauses + xors) {
        throw file.error(
            file.lastLine(),
            "the last clause does not end in 0, and " + mismatch() + ". Is the file cut short?");
      }
      warnings.add("the last clause does not end in 0, so the file may be cut short");
    } else if (xors > 0 && header.clauses() == clauses) {
      warnings.add("the header's clause count leaves out the XOR lines. They were all used");
    } else if (header.clauses() != clauses + xors) {
      throw header.line().error(mismatch());
    }
  }

  private String mismatch() {
    return "the header promises "
        + header.clauses()
        + " clauses, but the file holds "
        + (clauses + xors);
  }

  String summary() {
    return Numbers.count(clauses, "clause", "clauses")
        + (xors == 0 ? "" : " and " + Numbers.count(xors, "XOR", "XORs"));
  }
}
