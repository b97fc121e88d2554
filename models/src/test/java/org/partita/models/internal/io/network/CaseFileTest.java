package org.partita.models.internal.io.network;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.partita.api.BadInputException;
import org.partita.models.internal.hamiltonian.Labels;
import org.partita.models.internal.io.TextFile;

/** In the texts below, a slash ends a line and a tilde is a tab. */
class CaseFileTest {
  private static final NetworkFile NAMED =
      new NetworkFile(
          new int[] {2, 2, 3},
          List.of(),
          new Labels(List.of("a", "b", "c"), 0),
          List.of(List.of("yes", "no"), List.of("TRUE", "FALSE"), List.of("NA", "x,y", "1")),
          0,
          "");
  private static final NetworkFile NUMBERED =
      new NetworkFile(new int[] {2, 2, 3}, List.of(), Labels.counting(0), List.of(), 0, "");

  private static String read(String name, String text) {
    Evidence shared = new Evidence(name.startsWith("named") ? NAMED : NUMBERED);
    TextFile file = new TextFile(name, text.replace('/', '\n').replace('~', '\t'));
    return CaseFile.read(file, NetworkFormat.UAI, shared).cases().stream()
        .map(
            one -> {
              StringJoiner pairs = new StringJoiner(" ", "[", "]");
              one.forEach((variable, value) -> pairs.add(variable + "=" + value));
              return pairs.toString();
            })
        .collect(Collectors.joining());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          named.csv | b,a/TRUE,no/,/,yes// | [0=1 1=0][][0=0]
          named.csv | a;b/;False/?;*/NA;NaN | [1=1][][]
          named.txt | a~b/~TRUE/~/no~/ | [1=0][][0=1]
          named.txt | a b/yes NA | [0=0]
          named.csv | "","a","c"/"1","no","x,y"/"2",NA,NA | [0=1 2=1][2=0]
          named.csv | "a" "b"/"1" "no" TRUE/"2" NA NA | [0=1 1=0][]
          named.csv | ,c/7,1.0/3, | [2=2][]
          named.csv | id,a,/p1,yes,/p2,no | [0=0][0=1]
          named.csv | a/yes//""/no// | [0=0][][][0=1]
          named.csv | Ward 3, May/a,b/# remark/no, | [0=1]
          named.csv | # a,b/no,TRUE | [0=1 1=0]
          numbered.csv | ,0,2/0,1.0,/1,,2.0 | [0=1][2=2]
          numbered.csv | 0;1/1,0;0,0 | [0=1 1=0]
          numbered.csv | 0,1/0,1,/1,0, | [0=0 1=1][0=1 1=0]
          numbered.csv | 2/0/0 | [2=0][2=0]
          numbered.txt | 2/1 0 1/2 1 0 2 2 | [0=1][1=0 2=2]
          numbered.evid | 2/1 0 1/0 | [0=1][]
          numbered.evid | 2 1 0 1 1 2 2 | [0=1][2=2]
          numbered.evid | 2/0 1/1 0 | [0=1 1=0]
          numbered.evid | 1/1 2 1 | [2=1]
          numbered.evid | 1 0 1/0/1 2 2 | [0=1][][2=2]
          numbered.evid | 0 | []
          """)
  void readsWhatPeopleSave(String name, String text, String cases) {
    assertEquals(cases, read(name, text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          named.csv | a,d/yes,no | line 1: header row, column 2: the network has no variable 'd'
          named.csv | a,b/yes,/no,maybe | line 3: row 2, column 2 ('b'): the variable has no state 'maybe'
          named.csv | a,b,a/yes,, | already has column 1
          named.csv | a,b/yes | row 1 has 1 cell, but the header has 2
          named.csv | a,b/yes,,no | row 1 has 3 cells
          named.csv | a,b | no case follows
          named.csv | ,a/no,yes/no,no | names no variable for it
          named.csv | c/na | could mean 'NA' or no observation
          named.csv | a/none | no state 'none'
          numbered.csv | x,y/0,1/1,0 | no variable 'x'
          numbered.csv | 0,9/0,1/1,0 | no variable '9'
          numbered.csv | 0,1/0,1,1/1,0,1 | row 1 has 3 cells
          numbered.csv | 0,1/0.5,1 | no state '0.5'
          numbered.csv | # 0,1/1,0/0,0 | could be the header
          numbered.txt | 1 0 2/1 5 0 | neither UAI evidence nor a table
          numbered.txt | 1/0/1 | End its name in .evid or .csv
          numbered.evid | 2/1/0/1/0 | could count the cases
          numbered.evid | 3/1 0 1/1 2 2 | the file ends where
          numbered.evid | 2/1 0 1/1 1 2 | line 3: the value of variable 1 in case 2
          numbered.evid | 2/1 0 1/2 1 0 1 1 | in case 2, variable 1 is observed with two
          """)
  void refusesWhatItWouldHaveToGuess(String name, String text, String message) {
    BadInputException error = assertThrows(BadInputException.class, () -> read(name, text));
    assertTrue(String.valueOf(error.getMessage()).contains(message), error.getMessage());
  }

  @Test
  void evidenceWithSeveralCasesPointsToTheOption() {
    TextFile file = new TextFile("e.evid", "2\n1 0 1\n1 2 2\n");
    BadInputException error =
        assertThrows(BadInputException.class, () -> new Evidence(NUMBERED).read(file));
    assertTrue(String.valueOf(error.getMessage()).contains("Use --cases"));
  }
}
