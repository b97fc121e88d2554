package org.partita.models.internal.io.network;

import java.util.ArrayList;
import java.util.List;
import org.partita.models.internal.io.Limits;
import org.partita.models.internal.io.TextFile;
import org.partita.models.internal.io.Words;

/** Reads the cases of a UAI evidence file, which may start with their count. */
final class UaiCases {
  private UaiCases() {}

  static CaseFile read(TextFile file, Evidence shared) {
    Words words = new Words(file, 1);
    boolean isCounted = startsWithCount(file);
    int count = isCounted ? words.count(Limits.VERTICES, "the number of cases") : 0;
    int variables = shared.names().size();
    List<Observations> cases = new ArrayList<>();
    while (isCounted ? cases.size() < count : words.hasNext()) {
      cases.add(next(words, "case " + (cases.size() + 1), variables, shared));
    }
    words.expectEnd();
    return new CaseFile(cases, List.of());
  }

  private static boolean startsWithCount(TextFile file) {
    EvidenceLayout layout = new EvidenceLayout(file);
    boolean fitsWithoutCount = layout.isOneCase() || layout.hasOneCaseOnEachLine();
    if (layout.hasCasesBelowFirstWord() && layout.first() > 0 && !layout.hasOneWordOnEachLine()) {
      // If the count is wrong, the file is damaged, even if its words would make one case.
      return true;
    } else if (!layout.isCounted() || layout.first() == 0) {
      return !fitsWithoutCount && layout.startsWithLoneWord();
    } else if (!fitsWithoutCount) {
      return true;
    } else if (layout.isOneCase() && !layout.hasOneWordOnEachLine()) {
      return false;
    }
    throw file.error(
        "its first number could count the cases, or the pairs of one case. Write the number of cases on the first line, and then each case as 'N var val ...' on one line");
  }

  private static Observations next(Words words, String name, int variables, Evidence shared) {
    Observations.Builder observed = new Observations.Builder();
    Evidence own = shared.copy();
    for (int left = words.count(Limits.VERTICES, "the number of observed variables in " + name);
        left > 0;
        left--) {
      int variable = words.whole(0, variables - 1, "an observed variable in " + name);
      int value =
          words.whole(
              0,
              shared.valuesOf(variable).size() - 1,
              "the value of variable " + variable + " in " + name);
      if (shared.contradicts(variable, value)) {
        throw words.line().error("in " + name + ", variable " + variable + CaseFile.CONTRADICTION);
      }
      own.fix(variable, value, problem -> words.line().error("in " + name + ", " + problem));
      observed.add(variable, value);
    }
    return observed.build();
  }
}
