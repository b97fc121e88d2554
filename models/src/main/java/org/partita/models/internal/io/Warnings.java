package org.partita.models.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** What a reader has to say about one file. */
public final class Warnings {
  private static final int MOST_NAMED = 8;

  private final TextFile file;
  private final List<String> sentences = new ArrayList<>();

  public Warnings(TextFile file) {
    this.file = file;
  }

  public void add(String warning) {
    sentences.add(file.name() + ": " + warning + ".");
  }

  public void skippedTitle(Line title) {
    add("line " + title.number() + " was skipped as a title: " + TextFile.quote(title.text()));
  }

  /** Names the columns or attributes whose numbers were left out, if there are any. */
  public void unused(String kind, List<String> names, String advice) {
    if (!names.isEmpty()) {
      add(
          "the numbers in "
              + kind
              + (names.size() > 1 ? "s " : " ")
              + names.stream().limit(MOST_NAMED).collect(Collectors.joining(", "))
              + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : "")
              + " were not used"
              + (advice.isEmpty() ? "" : ". " + advice));
    }
  }

  public List<String> list() {
    return List.copyOf(sentences);
  }
}
