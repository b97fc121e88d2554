package org.partita.models.internal.io.network;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.partita.models.internal.io.Line;
import org.partita.models.internal.io.Warnings;

/** The variables that a formula shows. The lists of several lines are joined. */
final class CnfProjection {
  private final CnfHeader header;
  private final Warnings warnings;

  /** From {@code c p show} and {@code vp}. */
  private final Listing shown = new Listing();

  /** From {@code c ind}, which programs read in the place of those, or as well, or not at all. */
  private final Listing independent = new Listing();

  private static final class Listing {
    final BitSet variables = new BitSet();
    @Nullable Line first;
  }

  CnfProjection(CnfHeader header, Warnings warnings) {
    this.header = header;
    this.warnings = warnings;
  }

  void readShown(Line line, List<String> list) {
    read(line, list, shown);
  }

  void readIndependent(Line line, List<String> list) {
    read(line, list, independent);
  }

  private void read(Line line, List<String> list, Listing into) {
    if (list.isEmpty()) {
      throw line.expected("a list of variables that ends in 0");
    }
    int last = 0;
    for (String word : list) {
      last = (int) line.whole(word, 0, header.variables(), "a variable");
      if (last > 0) {
        into.variables.set(last - 1);
      }
    }
    if (into.first == null) {
      into.first = line;
    }
    if (last != 0) {
      warnings.add("the list on line " + line.number() + " has no final 0, and may be cut short");
    }
  }

  boolean isListed() {
    return shown.first != null || independent.first != null;
  }

  /** The variables that are not shown, numbered from 0. */
  BitSet hidden(boolean hasMultiplier) {
    BitSet hidden = new BitSet();
    if (isListed()) {
      BitSet listed = listed(hasMultiplier);
      header.checkShown(listed.cardinality());
      hidden.set(0, header.variables());
      hidden.andNot(listed);
    } else if (header.projected()) {
      throw header
          .line()
          .error("the header promises a projection, but no line 'vp VARIABLE ... 0' gives one");
    }
    return hidden;
  }

  private BitSet listed(boolean hasMultiplier) {
    Line line = independent.first;
    if (line == null) {
      return shown.variables;
    } else if (shown.first == null) {
      // Arjun, which writes the multiplier, means an empty list as it stands.
      if (independent.variables.isEmpty() && header.variables() > 0 && !hasMultiplier) {
        throw line.error(
            "to some programs an empty 'c ind' shows every variable, and to others none. Remove it to show all, or write 'c p show 0' to show none");
      }
      return independent.variables;
    } else if (!independent.variables.stream().allMatch(shown.variables::get)) {
      throw line.error(
          "'c ind' lists variables that line "
              + shown.first.number()
              + " and its like do not show, and programs disagree on which holds. List all the shown variables with 'c p show'");
    } else if (!independent.variables.equals(shown.variables)) {
      warnings.add("'c ind' lists only some of the shown variables, and was not used");
    }
    return shown.variables;
  }
}
